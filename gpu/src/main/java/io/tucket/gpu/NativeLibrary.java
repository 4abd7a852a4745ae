package io.tucket.gpu;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tucket.core.internal.backend.DeviceException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** The two native libraries of JCuda that the back end uses, as their jars hold them. */
enum NativeLibrary {
    DRIVER(
            "jcuda-natives",
            "libJCudaDriver-12.6.0-linux-x86_64.so",
            "jcuda.driver.JCudaDriver",
            "fdc3b4b4fca4f0fab54ff12c0b4d6ad1c5e8d55015b4950834c705e5db301255"),
    BLAS(
            "jcublas-natives",
            "libJCublas2-12.6.0-linux-x86_64.so",
            "jcuda.jcublas.JCublas2",
            "990b2129e540a7f93d0776799d48659dc85e4f7f5bfb6473d0c8369ef8126c32");

    static final String CUBLAS_12 = "libcublas.so.12";
    static final String CUBLAS_13 = "libcublas.so.13";

    /** The ELF hash of {@link #CUBLAS_12}. That of {@link #CUBLAS_13} is one more. */
    private static final int HASH_OF_12 = 0x0ef62132;

    private final String jar;
    private final String sha256;
    final String file;

    /** The class that loads the library when it is initialised. */
    final String binding;

    NativeLibrary(String jar, String file, String binding, String sha256) {
        this.jar = jar;
        this.file = file;
        this.binding = binding;
        this.sha256 = sha256;
    }

    /** The bytes are checked, because a damaged library can crash the JVM while it loads. */
    byte[] read(Class<?> ofJCuda) {
        try (InputStream in = ofJCuda.getResourceAsStream("/lib/" + file)) {
            if (in == null) {
                throw unusable("missing, damaged or of another version than 12.6.0");
            }
            byte[] bytes = in.readAllBytes();
            if (!HexFormat.of()
                    .formatHex(MessageDigest.getInstance("SHA-256").digest(bytes))
                    .equals(sha256)) {
                throw unusable("damaged");
            }
            return bytes;
        } catch (IOException e) {
            throw unusable("damaged (" + e.getMessage() + ")");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }

    private DeviceException unusable(String state) {
        return new DeviceException(
                "JCuda's jar " + jar + " is " + state + "; replace it with the one from Tucket's distribution");
    }

    /**
     * Makes {@link #BLAS} ask for cuBLAS 13, which has every function that it uses. The library names version 12 both as a
     * file and as the version of each symbol, so a link from one file name to the other does not work. Both read one entry
     * of its string table, and the symbols' version also has that entry's hash.
     */
    static byte[] forCublas13(byte[] library) {
        return new String(library, ISO_8859_1)
                .replace("\0" + CUBLAS_12 + "\0", "\0" + CUBLAS_13 + "\0")
                .replace(text(HASH_OF_12), text(HASH_OF_12 + 1))
                .getBytes(ISO_8859_1);
    }

    private static String text(int word) {
        return new String(
                ByteBuffer.allocate(Integer.BYTES)
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(word)
                        .array(),
                ISO_8859_1);
    }
}
