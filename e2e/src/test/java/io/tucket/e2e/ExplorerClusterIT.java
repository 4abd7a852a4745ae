package io.tucket.e2e;

import static io.tucket.e2e.ExplorerData.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The explorer on serve --kafka, in front of the cluster jar on a real cluster. */
@Timeout(600)
class ExplorerClusterIT {
    @TempDir
    Path folder;

    private static void send(URI server, int from, int to) throws Exception {
        assertThat(Program.http(server.resolve("v1/data?network=town"), ExplorerData.hours(5, from, to)))
                .contains("\"sent\"");
    }

    @Test
    void followsADeployedJobAndReconnectsAfterItsGatewayAndTheJobWereGone() throws Exception {
        Cluster cluster = Cluster.shared();
        try (Topics topics = new Topics(cluster, "explorer", "avro");
                Browser browser = new Browser()) {
            List<Object> serve = List.of("serve", "--port", Program.freePort(), "--writable", topics.clientFlags());
            try (Cluster.Job job = cluster.new Job("-p", 1, topics.flags())) {
                try (Program gateway = Program.tucket(serve)) {
                    URI address = gateway.address();
                    browser.open(address);
                    browser.await("#files", "No networks yet");
                    browser.drop(Files.writeString(folder.resolve("town.csv"), ExplorerData.hours(5, 0, 48)));
                    browser.await(".tiles", "2015-01-01 to 2015-01-03");
                    browser.await(".notice", "240 sent", "dead letters");

                    browser.click(browser.find("#presets button", "Last day"));
                    browser.click("#follow");
                    browser.await("#connection", "Live");
                    browser.click(browser.find(".names button", HOSTILE));
                    send(address, 48, 72);
                    browser.await(".tiles", "2015-01-03 to 2015-01-04");
                    browser.await("#readings", "Readings of " + HOSTILE, "3 Jan");
                    assertThat(Files.readString(browser.download("#download-csv")))
                            .contains("2015-01-03T23:00:00Z");

                    gateway.kill();
                    browser.await("#connection", "No answer since");
                }
                try (Program gateway = Program.tucket(serve)) {
                    send(gateway.address(), 72, 96);
                    browser.await(".tiles", "2015-01-04 to 2015-01-05");
                    browser.await("#connection", "Live");
                    assertThat(job.failures()).isEmpty();

                    String savepoint = job.stopWithSavepoint();
                    browser.await("#connection", "No answer since");
                    try (Cluster.Job restored = cluster.new Job("-p", 1, "-s", savepoint, topics.flags())) {
                        browser.await("#connection", "Live");
                        send(gateway.address(), 96, 120);
                        browser.await(".tiles", "2015-01-05 to 2015-01-06");
                        assertThat(restored.failures()).isEmpty();
                        browser.assertSound();
                    }
                }
            }
        }
    }
}
