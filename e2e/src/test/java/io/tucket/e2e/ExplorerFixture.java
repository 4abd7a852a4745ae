package io.tucket.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;

/** A browser on the packaged server. All tests share the server, which has the networks of {@link ExplorerData}. */
@Timeout(600)
abstract class ExplorerFixture {
    static final String MARCH = "network=city&range=2015-03-01..2015-04-01";

    static Browser browser;
    private static URI server;

    @BeforeAll
    static synchronized void start() throws Exception {
        if (server == null) {
            Program serve = Program.tucket("serve", "--writable", "--port", 0, "--warm-up", "0s");
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(serve)));
            String city = ExplorerData.city();
            server = serve.address();
            send("city&zone=Asia/Shanghai", city);
            send("large", ExplorerData.large(0, 96));
            send("site", ExplorerData.site());
            send("grid", ExplorerData.grid());
        }
        browser = new Browser();
    }

    private static void stop(Program serve) {
        try {
            serve.kill();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static void send(String network, String file) throws Exception {
        assertThat(Program.http(server.resolve("v1/data?network=" + network), file))
                .contains("\"status\":\"OK\"", "\"refused\":0");
    }

    static JsonNode ask(String query) throws Exception {
        return new ObjectMapper().readTree(Program.http(server.resolve("v1/query"), query.replace('\'', '"')));
    }

    static void load(String fragment) {
        browser.open(server + "#" + fragment);
    }

    /** Opens a view, and waits for its answer. */
    static void open(String fragment) {
        load(fragment);
        browser.await(".tiles", "Range");
    }

    /** Waits for the answer for this range. */
    static void awaitRange(String range) {
        browser.await(".tiles div:first-child", "Range " + range);
    }

    @AfterEach
    void checkThePage() {
        try {
            browser.assertSound();
        } finally {
            browser.resize(1280, 720);
        }
    }

    @AfterAll
    static void closeBrowser() {
        browser.close();
    }
}
