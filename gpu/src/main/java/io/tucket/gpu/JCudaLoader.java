package io.tucket.gpu;

import io.tucket.core.internal.backend.DeviceException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Loads JCuda's native libraries. Left to itself, JCuda unpacks them before it knows whether there is a driver, leaves
 * them in the temporary folder, and from then on loads whatever file has their name there. So they are unpacked here, into
 * a private folder, and deleted as soon as they are loaded.
 */
final class JCudaLoader {
    private static final String TEMPORARY_FOLDER = "java.io.tmpdir";
    private static final String LINK_ERROR = UnsatisfiedLinkError.class.getName() + ": ";

    private static boolean loaded;

    /** A class that has failed to initialise does not try again, and no longer says why. */
    private static @Nullable String failure;

    private JCudaLoader() {}

    /** Does nothing if they are loaded, and otherwise throws a {@link DeviceException} with what is missing. */
    static synchronized void load() {
        if (failure != null) {
            throw new DeviceException(failure);
        }
        if (loaded) {
            return;
        }
        if (!System.getProperty("os.name").equals("Linux")
                || !System.getProperty("os.arch").equals("amd64")) {
            throw new DeviceException("the CUDA back end runs only on Linux on x86-64");
        }
        Class<?> ofJCuda = find("jcuda.LibUtils");
        // The jobs of a TaskManager each have this class, and share JCuda's.
        synchronized (ofJCuda) {
            if (!SystemLibraries.isLoaded(NativeLibrary.BLAS.file)) {
                unpackAndLoad(ofJCuda);
            }
        }
        loaded = true;
    }

    private static Class<?> find(String name) {
        try {
            return Class.forName(name, false, JCudaLoader.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new DeviceException(
                    "JCuda is not on the class path; on a cluster, its jars go in Flink's lib folder", e);
        }
    }

    private static void unpackAndLoad(Class<?> ofJCuda) {
        if (!SystemLibraries.canFind("libcuda.so.1")) {
            throw new DeviceException("NVIDIA's driver (libcuda.so.1) is not on the library path");
        }
        boolean has12 = SystemLibraries.canFind(NativeLibrary.CUBLAS_12);
        if (!has12 && !SystemLibraries.canFind(NativeLibrary.CUBLAS_13)) {
            throw new DeviceException(
                    "cuBLAS (libcublas.so.12 or libcublas.so.13) is not on the library path; install"
                            + " NVIDIA's libcublas package, and add its folder, often /usr/local/cuda/lib64, to LD_LIBRARY_PATH");
        }
        find(NativeLibrary.BLAS.binding);
        byte[] driver = NativeLibrary.DRIVER.read(ofJCuda);
        byte[] blas = NativeLibrary.BLAS.read(ofJCuda);
        String usual = System.getProperty(TEMPORARY_FOLDER);
        try {
            Path folder = Files.createTempDirectory(Path.of(usual), "tucket-jcuda-");
            // Another thread may take the folder for the usual one while JCuda loads, so it stays until the JVM ends.
            folder.toFile().deleteOnExit();
            load(NativeLibrary.DRIVER, driver, folder);
            load(NativeLibrary.BLAS, has12 ? blas : NativeLibrary.forCublas13(blas), folder);
        } catch (IOException e) {
            throw new DeviceException(
                    "JCuda's native libraries cannot be unpacked in " + usual + " (" + e + ")" + otherFolder(), e);
        }
    }

    private static void load(NativeLibrary library, byte[] bytes, Path folder) throws IOException {
        Path file = folder.resolve(library.file);
        String usual = System.getProperty(TEMPORARY_FOLDER);
        try {
            Files.write(file, bytes);
            // JCuda has no other setting for where it looks.
            System.setProperty(TEMPORARY_FOLDER, folder.toString());
            Class.forName(library.binding, true, JCudaLoader.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            failure = whyNotLoaded(library, e);
            throw new DeviceException(failure, e);
        } finally {
            System.setProperty(TEMPORARY_FOLDER, usual);
            Files.deleteIfExists(file);
        }
    }

    /** JCuda's message holds two stack traces. The second starts with what the system's loader said. */
    private static String whyNotLoaded(NativeLibrary library, Throwable fault) {
        String reason = String.valueOf(fault.getMessage())
                .lines()
                .filter(line -> line.startsWith(LINK_ERROR))
                .reduce((_first, second) -> second)
                .map(line -> line.substring(LINK_ERROR.length())
                        .replaceFirst(".*" + File.separator + library.file + ": ", ""))
                .orElse("an earlier attempt failed, so restart the process");
        // This is how a folder that is mounted with noexec shows.
        boolean notExecutable = reason.startsWith("failed to map segment");
        return "JCuda's " + library.file + " does not load: " + reason + (notExecutable ? otherFolder() : "");
    }

    private static String otherFolder() {
        return "; give Java a folder that may hold programs, with -D" + TEMPORARY_FOLDER + "=FOLDER";
    }
}
