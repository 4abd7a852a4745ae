package io.tucket.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;

class DistributionIT {
    @Test
    void theArchiveNeedsNeitherMavenNorTheCheckout() throws Exception {
        Map<String, String> onlyJava =
                Map.of("JAVA_HOME", System.getProperty("tucket.java.home", System.getProperty("java.home")));
        try (Program demo = new Program(onlyJava, Program.launcher(), "demo", "--serve", "--port", 0)) {
            URI address = demo.address();
            String answer = Program.http(
                    address.resolve("v1/query"),
                    "{\"network\":\"simulated\",\"fromIndex\":2100,\"toIndex\":2162,\"wait\":\"1m\"}");
            assertThat(answer).contains("\"status\":\"OK\"", "\"backend\":\"simd\"");
            assertThat(Program.http(address, null)).contains("Tucket explorer");
        }
    }

    @Test
    @Execution(CONCURRENT)
    void aCommandThatSucceedsSaysNothingOfNvidiaOrIncubatorsUnlessAsked() throws Exception {
        Program demo = Program.tucket("demo");
        assertThat(demo.output())
                .contains("The clusters are exactly the planted regions")
                .doesNotContain("scalar back end");
        assertThat(demo.messages()).doesNotContain("NVIDIA", "incubator", "WARN");

        assumeTrue(!Files.exists(Path.of("/dev/nvidiactl")), "this machine has a GPU");
        Program verbose = Program.tucket("demo", "--verbose");
        verbose.output();
        assertThat(verbose.messages()).contains("Stitching on the CPU: ");
    }

    @Test
    void theConvertersLoadFromThePluginsAndLogNothing() throws Exception {
        Path files = Program.ROOT.resolve("cli/src/test/resources/formats/same");
        Program read = Program.tucket(
                "describe", files.resolve("lz4.parquet"), files.resolve("pandas.xlsx"), files.resolve("xarray.nc"));
        assertThat(read.output()).contains("PM10");
        assertThat(read.messages()).contains("rows: 18 read, 18 usable").doesNotContain("INFO", "WARN", "SLF4J");
        try (Stream<Path> jars = Files.list(Program.launcher().resolveSibling("../lib"))) {
            assertThat(jars.map(jar -> jar.getFileName().toString()))
                    .anyMatch(name -> name.startsWith("tucket-formats"))
                    .noneMatch(name -> name.matches("(tucket-converters|parquet|jhdf|fastexcel).*"));
        }
    }

    /** Maven has just packaged this checkout, in order to run these tests. */
    @Test
    void theLauncherOfACheckoutDoesNotBuildAgainAfterMaven() throws Exception {
        Program version = new Program(Map.of(), Program.ROOT.resolve("bin/tucket"), "--version");
        assertThat(version.output()).startsWith("tucket " + System.getProperty("tucket.version"));
        assertThat(version.messages()).isEmpty();
    }

    @Test
    void theLauncherFindsItsJarsThroughALinkToItsFolder(@TempDir Path folder) throws Exception {
        Path link = Files.createSymbolicLink(
                folder.resolve("bin"), Program.launcher().getParent());
        assertThat(new Program(Map.of(), link.resolve("tucket"), "--version").output())
                .startsWith("tucket ");
    }

    @Test
    void cudaWithNoGpuFailsWithOneSentence() throws Exception {
        assumeTrue(!Files.exists(Path.of("/dev/nvidiactl")), "this machine has a GPU");
        Program demo = Program.tucket("demo", "--backend", "cuda");
        assertThatThrownBy(demo::output).isInstanceOf(AssertionError.class);
        assertThat(demo.messages())
                .contains("tucket: the cuda back end cannot start: ")
                .doesNotContain("Exception");
    }
}
