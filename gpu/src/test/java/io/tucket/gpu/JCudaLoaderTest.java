package io.tucket.gpu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.DeviceException;
import io.tucket.core.internal.backend.DeviceQueue;
import io.tucket.core.internal.backend.MatrixView;
import io.tucket.core.internal.backend.Product;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A JVM loads a native library once, so each case has a JVM of its own. */
class JCudaLoaderTest extends OnStandIn {
    @TempDir
    Path folder;

    @TempDir
    Path temporary;

    private String classPath = System.getProperty("java.class.path");

    /** Prints the device and a product, or why there is none. It also prints the files in the temporary folder. */
    static final class Open {
        private Open() {}

        public static void main(String[] arguments) throws IOException {
            for (int attempt = 0; attempt < 2; attempt++) {
                try (Device card = new CudaProvider().open(0, false, 1 << 20);
                        DeviceQueue queue = card.open()) {
                    MatrixView three = queue.node(new float[] {3}, 1, 1);
                    MatrixView square = queue.allocate(1, 1);
                    queue.multiplyAll(List.of(Product.of(three, three, square)));
                    System.out.println(card.description() + ": "
                            + queue.read(List.of(square)).get(0)[0]);
                } catch (DeviceException e) {
                    System.out.println(e.getMessage());
                }
            }
            try (Stream<Path> files = Files.walk(Path.of(System.getProperty("java.io.tmpdir")))) {
                System.out.println(files.filter(Files::isRegularFile).count() + " files");
            }
        }
    }

    @BeforeEach
    void noLibraryOfNvidiaIsInstalled() throws IOException {
        Path cache = Path.of("/etc/ld.so.cache");
        assumeFalse(Files.exists(cache)
                && new String(Files.readAllBytes(cache), UTF_8).matches("(?s).*lib(cuda|cublas)\\.so.*"));
    }

    /** Returns the message, which a second attempt must repeat. No file may be added, even while the JVM runs. */
    private String open(Path libraries) throws Exception {
        List<Path> before = list(temporary);
        ProcessBuilder java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin/java").toString(),
                        "-Djava.io.tmpdir=" + temporary,
                        "-cp",
                        classPath,
                        Open.class.getName())
                .redirectError(ProcessBuilder.Redirect.INHERIT);
        java.environment().put("LD_LIBRARY_PATH", libraries.toString());
        java.environment().remove("CUDA_STAND_IN_STATE");
        Process process = java.start();
        List<String> lines = new String(process.getInputStream().readAllBytes(), UTF_8)
                .lines()
                .toList();
        assertThat(process.waitFor()).isZero();
        assertThat(lines).containsExactly(lines.get(0), lines.get(0), before.size() + " files");
        assertThat(list(temporary)).isEqualTo(before);
        return lines.get(0);
    }

    private static List<Path> list(Path of) throws IOException {
        try (Stream<Path> files = Files.list(of)) {
            return files.toList();
        }
    }

    @Test
    void cublas12And13BothWork() throws Exception {
        assertThat(open(StandIn.FOLDER)).isEqualTo("GPU 0 (stand-in) with cuBLAS 12.0: 9.0");
        assertThat(open(StandIn.FOLDER.resolve("13"))).isEqualTo("GPU 0 (stand-in) with cuBLAS 13.0: 9.0");
    }

    @Test
    void aBrokenFileThatJCudaLeftBehindIsNotLoaded() throws Exception {
        Files.writeString(temporary.resolve(NativeLibrary.DRIVER.file), "cut short");
        assertThat(open(StandIn.FOLDER)).endsWith(": 9.0");
    }

    @Test
    void eachMissingPartIsNamed() throws Exception {
        assertThat(open(folder)).isEqualTo("NVIDIA's driver (libcuda.so.1) is not on the library path");
        Files.copy(StandIn.FOLDER.resolve("libcuda.so.1"), folder.resolve("libcuda.so.1"));
        assertThat(open(folder)).startsWith("cuBLAS (libcublas.so.12 or libcublas.so.13) is not on the library path");
        leaveOut("jcublas-natives");
        assertThat(open(StandIn.FOLDER)).startsWith("JCuda's jar jcublas-natives is missing");
        leaveOut("jcuda-12");
        assertThat(open(StandIn.FOLDER)).startsWith("JCuda is not on the class path");
    }

    private void leaveOut(String jar) {
        classPath = Arrays.stream(classPath.split(File.pathSeparator))
                .filter(entry -> !entry.contains("/" + jar))
                .collect(Collectors.joining(File.pathSeparator));
    }

    @Test
    void aDamagedLibraryIsNotTakenForAMissingDriver() throws Exception {
        byte[] whole = NativeLibrary.DRIVER.read(getClass());
        Path lib = Files.createDirectory(folder.resolve("lib"));
        Files.write(lib.resolve(NativeLibrary.DRIVER.file), Arrays.copyOf(whole, whole.length / 2));
        classPath = folder + File.pathSeparator + classPath;
        assertThat(open(StandIn.FOLDER)).startsWith("JCuda's jar jcuda-natives is damaged; replace it");
    }

    @Test
    void aLibraryOfNvidiaThatDoesNotLoadGivesTheLoadersReason() throws Exception {
        Files.copy(StandIn.FOLDER.resolve("libcuda.so.1"), folder.resolve("libcuda.so.1"));
        Files.copy(StandIn.FOLDER.resolve("13/libcublas.so.13"), folder.resolve("libcublas.so.12"));
        assertThat(open(folder)).contains("does not load", "version `libcublas.so.12' not found");
    }
}
