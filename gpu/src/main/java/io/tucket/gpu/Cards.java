package io.tucket.gpu;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tucket.core.internal.backend.DeviceException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import jcuda.driver.CUdevice;
import jcuda.driver.CUresult;
import jcuda.driver.CUuuid;
import jcuda.driver.JCudaDriver;

/**
 * Finds a card by its number. CUDA counts only the cards that CUDA_VISIBLE_DEVICES shows, and the fastest first, whereas
 * nvidia-smi counts all in the order of the bus. Both know a card's UUID.
 */
final class Cards {
    private static final int MOST_SECONDS = 30;
    private static final String ADVICE = "; set tucket.gpu.index to CUDA's number for the card";

    private static final Map<Integer, Card> BY_NVIDIA_SMI = new ConcurrentHashMap<>();

    private Cards() {}

    static Card ofOrdinal(int ordinal) {
        Card card = new Card(ordinal);
        // The driver may no longer answer for a card that is lost.
        if (card.wasLostInUse()) {
            return card;
        }
        int count = count();
        if (ordinal < 0 || ordinal >= count) {
            throw new DeviceException("there is no GPU " + ordinal + "; the driver sees " + count);
        }
        return card;
    }

    static Card ofNvidiaSmi(int index) {
        return BY_NVIDIA_SMI.computeIfAbsent(index, Cards::lookUp);
    }

    private static int count() {
        int status = JCudaDriver.cuInit(0);
        int[] count = {0};
        status = status == CUresult.CUDA_SUCCESS ? JCudaDriver.cuDeviceGetCount(count) : status;
        if (status != CUresult.CUDA_SUCCESS) {
            throw new DeviceException("NVIDIA's driver finds no usable GPU (" + CUresult.stringFor(status) + ")");
        }
        return count[0];
    }

    static CUdevice device(Card card) {
        CUdevice device = new CUdevice();
        card.driver("cuDeviceGet", JCudaDriver.cuDeviceGet(device, card.ordinal()));
        return device;
    }

    static String name(Card card) {
        byte[] name = new byte[256];
        card.driver("cuDeviceGetName", JCudaDriver.cuDeviceGetName(name, name.length, device(card)));
        return new String(name, UTF_8).replaceFirst("(?s)\0.*", "");
    }

    private static Card lookUp(int index) {
        int count = count();
        String uuid;
        try {
            uuid = askNvidiaSmi(index);
        } catch (IOException e) {
            // A container may lack the program, and it often sees only the card that it was given.
            if (count == 1) {
                return new Card(0);
            }
            throw new DeviceException(
                    "Flink assigned GPU " + index + ", and nvidia-smi does not say which that is (" + e.getMessage()
                            + ")" + ADVICE,
                    e);
        }
        return IntStream.range(0, count)
                .mapToObj(Card::new)
                .filter(card -> uuid(card).equals(uuid))
                .findAny()
                .orElseThrow(() -> new DeviceException("Flink assigned GPU " + index + " (" + uuid
                        + "), which CUDA does not see; add it to CUDA_VISIBLE_DEVICES, or unset that"));
    }

    private static String askNvidiaSmi(int index) throws IOException {
        Process process = new ProcessBuilder("nvidia-smi", "--query-gpu=uuid", "--format=csv,noheader", "--id=" + index)
                .redirectErrorStream(true)
                .start();
        try {
            if (!process.waitFor(MOST_SECONDS, TimeUnit.SECONDS)) {
                throw new IOException("no answer in " + MOST_SECONDS + " s");
            }
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            return output.lines()
                    .map(String::strip)
                    .filter(line -> line.startsWith("GPU-"))
                    .findFirst()
                    .orElseThrow(
                            () -> new IOException(output.lines().findFirst().orElse("no output")));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DeviceException("the wait for nvidia-smi was interrupted", e);
        } finally {
            process.destroyForcibly();
        }
    }

    private static String uuid(Card card) {
        CUuuid uuid = new CUuuid();
        card.driver("cuDeviceGetUuid", JCudaDriver.cuDeviceGetUuid(uuid, device(card)));
        ByteBuffer bytes = ByteBuffer.wrap(uuid.bytes);
        return "GPU-" + new UUID(bytes.getLong(), bytes.getLong());
    }
}
