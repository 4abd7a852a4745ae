package io.tucket.core.internal.backend;

import com.sun.management.HotSpotDiagnosticMXBean;
import io.tucket.core.internal.api.BackendOptions;
import java.lang.management.ManagementFactory;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens the back end that was asked for, and logs why when it takes another. */
public final class Backends {
    private static final Logger LOG = LoggerFactory.getLogger(Backends.class);
    /** Most machines have no GPU, so this line has a logger of its own that the tucket command can silence. */
    private static final Logger NO_GPU_LOG = LoggerFactory.getLogger("io.tucket.no-gpu");

    private static final String SIMD_KERNELS = Backends.class.getPackageName() + ".simd.SimdKernels";

    private static final Set<String> SAID = ConcurrentHashMap.newKeySet();

    private Backends() {}

    /** Every subtask and every tree opens a back end, and one line is enough for all. */
    private static void sayOnce(Consumer<String> log, String message) {
        if (SAID.add(message)) {
            log.accept(message);
        }
    }

    public static Dispatcher open(String name) {
        return open(BackendOptions.named(name));
    }

    /**
     * Opens the back end that the options name.
     *
     * @throws IllegalArgumentException with what is missing, if a back end that was named cannot work here
     */
    public static Dispatcher open(BackendOptions options) {
        return switch (options.name()) {
            case "scalar" -> new Dispatcher(new ScalarKernels(), null, 0);
            case "simd" -> new Dispatcher(simd(), null, 0);
            case "cuda" -> new Dispatcher(fastestKernels(), requiredDevice(options), 0);
            default -> new Dispatcher(fastestKernels(), optionalDevice(options), options.gpuThreshold());
        };
    }

    public static Kernels fastestKernels() {
        try {
            return simd();
        } catch (IllegalArgumentException e) {
            sayOnce(LOG::warn, "Using the slower scalar back end: " + e.getMessage());
            return new ScalarKernels();
        }
    }

    private static Kernels simd() {
        if (!hasVectorModule()) {
            throw new IllegalArgumentException(
                    "the simd back end needs the JVM flag"
                            + " --add-modules=jdk.incubator.vector; on a cluster, add it to env.java.opts.all, and for the tucket command to TUCKET_JAVA_OPTS");
        }
        if (!hasFusedMultiplyAdd()) {
            throw new IllegalArgumentException("the simd back end needs a processor with fused multiply-add");
        }
        try {
            return Class.forName(SIMD_KERNELS)
                    .asSubclass(Kernels.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new IllegalArgumentException("the simd back end does not load on this JVM: " + e, e);
        }
    }

    /** The module need not be in the boot layer: the tucket command loads it later. */
    private static boolean hasVectorModule() {
        try {
            Class.forName("jdk.incubator.vector.FloatVector", false, Backends.class.getClassLoader());
            return true;
        } catch (ClassNotFoundException e) {
            return false;
        }
    }

    /** Without the instruction, the JVM emulates it a thousand times slower. */
    private static boolean hasFusedMultiplyAdd() {
        try {
            HotSpotDiagnosticMXBean jvm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
            return jvm != null && Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
        } catch (IllegalArgumentException | LinkageError e) {
            return false;
        }
    }

    private static Device requiredDevice(BackendOptions options) {
        try {
            Device device = device(options);
            sayOnce(LOG::info, "All stitches go to " + device.description());
            return device;
        } catch (DeviceException e) {
            throw new IllegalArgumentException("the cuda back end cannot start: " + e.getMessage(), e);
        }
    }

    private static @Nullable Device optionalDevice(BackendOptions options) {
        try {
            Device device = device(options);
            sayOnce(
                    LOG::info,
                    "Stitches of at least " + options.gpuThreshold() + " numbers go to " + device.description());
            return device;
        } catch (DeviceException e) {
            sayOnce(NO_GPU_LOG::info, "Stitching on the CPU: " + e.getMessage());
            return null;
        }
    }

    private static Device device(BackendOptions options) {
        return ServiceLoader.load(DeviceProvider.class, Backends.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new DeviceException("tucket-gpu is not on the class path"))
                .open(options.gpuIndex(), options.assigned(), options.gpuMemory());
    }
}
