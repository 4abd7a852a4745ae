package io.tucket.gpu;

import io.tucket.core.internal.api.Backend;
import io.tucket.core.internal.api.BackendOptions;
import io.tucket.core.internal.api.Crossover;
import io.tucket.core.internal.api.TreeTiming;
import io.tucket.core.internal.backend.Device;
import io.tucket.core.internal.backend.DeviceException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/**
 * The program in the archive that build-check makes. It runs the contract suite on a card, times the card against the CPU,
 * and prints a report. It exits with 1 if a check fails, and with 2 if it cannot start.
 */
public final class CardCheck {
    private static final double DEFAULT_SECONDS = 6;

    /** The two back ends' errors may differ by this share. */
    private static final double SAME_ERROR = 1e-3;

    private CardCheck() {}

    public static void main(String[] arguments) throws IOException {
        Locale.setDefault(Locale.ROOT);
        if (arguments.length != 0
                && !(arguments.length == 2
                        && arguments[0].equals("--seconds")
                        && arguments[1].matches("\\d+(\\.\\d+)?"))) {
            refuse("the only option is --seconds S, which is how long to repeat each timing (default 6)");
        }
        double seconds = arguments.length == 0 ? DEFAULT_SECONDS : Double.parseDouble(arguments[1]);
        long start = System.nanoTime();
        describeMachine();
        boolean passed = runContract() && timeWorkloads(seconds);
        if (passed) {
            findThreshold(seconds);
        }
        System.out.printf(
                "%nThe check %s in %.0f s.%n",
                passed ? "passed" : "FAILED", (double) (System.nanoTime() - start) / 1e9);
        System.exit(passed ? 0 : 1);
    }

    private static void refuse(String reason) {
        System.err.println("check: " + reason);
        System.exit(2);
    }

    private static void describeMachine() throws IOException {
        try (Device card = new CudaProvider().open(0, false, BackendOptions.DEFAULT_GPU_MEMORY);
                Backend cpu = Backend.openCpu()) {
            String processor = Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
                    .filter(line -> line.startsWith("model name"))
                    .map(line -> line.substring(line.indexOf(':') + 1).strip())
                    .findFirst()
                    .orElse("an unknown processor");
            System.out.printf(
                    "# Tucket's GPU check%n%n- %s%n- one thread of %s, with the %s back end%n- Java %s%n",
                    card.description(), processor, cpu.lastUsed(), Runtime.version());
            if (card.description().contains("stand-in")) {
                System.out.printf("%nThis is the stand-in, so the times say nothing about a card.%n");
            }
        } catch (DeviceException e) {
            refuse(e.getMessage());
        }
    }

    private static boolean runContract() {
        System.out.printf("%n## The contract suite%n%n");
        System.setProperty("cuda.real", "true");
        SummaryGeneratingListener summary = new SummaryGeneratingListener();
        TestExecutionListener printer = new TestExecutionListener() {
            @Override
            public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                if (test.isTest() || result.getThrowable().isPresent()) {
                    String name = test.getDisplayName().replace("()", "").replaceAll("([A-Z])", " $1");
                    System.out.printf(
                            "- %s: %s%n",
                            result.getThrowable().isEmpty() ? "passed" : "FAILED", name.toLowerCase(Locale.ROOT));
                    result.getThrowable().ifPresent(fault -> fault.printStackTrace(System.out));
                }
            }
        };
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectClass(CudaContractTest.class))
                                .build(),
                        summary,
                        printer);
        long found = summary.getSummary().getTestsFoundCount();
        return found > 0 && summary.getSummary().getTestsSucceededCount() == found;
    }

    private static boolean timeWorkloads(double seconds) {
        System.out.printf(
                "%n## CPU against GPU%n%nThe tensors are simulated. An append is the mean over a backfill, and a query the"
                        + " median over 32 seeded ranges.%n%n| tensor | work | CPU, us | GPU, us | times faster on the GPU |%n|---|---|---|---|---|%n");
        boolean passed = true;
        for (Workload workload : Workload.ALL) {
            List<float[]> slices = workload.slices();
            List<TreeTiming.Span> ranges = workload.ranges();
            try (Backend cpu = Backend.openCpu();
                    Backend gpu = Backend.open("cuda")) {
                TreeTiming onCpu = workload.tree(cpu, slices);
                TreeTiming onGpu = workload.tree(gpu, slices);
                printRow(workload.name() + " | append", onCpu.appendMicros(seconds), onGpu.appendMicros(seconds));
                printRow(
                        workload.name() + " | query",
                        onCpu.queryMicros(ranges, seconds),
                        onGpu.queryMicros(ranges, seconds));
                double difference = ranges.stream()
                        .mapToDouble(range -> Math.abs(onGpu.query(range).relativeError()
                                        / onCpu.query(range).relativeError()
                                - 1))
                        .max()
                        .orElseThrow();
                if (gpu.fallbacks() > 0 || !(difference <= SAME_ERROR)) {
                    System.out.printf(
                            "| %s | FAILED: %d stitches fell back to the CPU, and errors differ by a share of up to %.2g |%n",
                            workload.name(), gpu.fallbacks(), difference);
                    passed = false;
                }
            }
        }
        return passed;
    }

    private static void printRow(String start, double cpuMicros, double gpuMicros) {
        System.out.printf("| %s | %,.0f | %,.0f | %.2f |%n", start, cpuMicros, gpuMicros, cpuMicros / gpuMicros);
    }

    private static void findThreshold(double seconds) {
        System.out.printf(
                "%n## The threshold%n%n| numbers in a query | CPU, us | GPU, us | times faster on the GPU |%n|---|---|---|---|%n");
        Crossover crossover = Crossover.measure(BackendOptions.named("cuda"), 2 * seconds);
        crossover
                .timings()
                .forEach(timing -> printRow("%,d".formatted(timing.size()), timing.cpuMicros(), timing.gpuMicros()));
        System.out.println();
        System.out.println(
                crossover.threshold() == null
                        ? "Queries are faster on the CPU at the largest size. Unless appends gain above, set tucket.backend to simd."
                        : "Set tucket.gpu.threshold, or --gpu-threshold, to " + crossover.threshold() + ".");
    }
}
