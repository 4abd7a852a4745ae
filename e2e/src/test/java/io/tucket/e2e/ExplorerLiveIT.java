package io.tucket.e2e;

import static io.tucket.e2e.ExplorerData.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WindowType;

/** The explorer on a server of its own, which takes files, hangs, is killed and comes back. */
@Timeout(600)
class ExplorerLiveIT {
    private static final String TOKEN = "пароль";

    @TempDir
    Path folder;

    private Browser browser;

    @BeforeEach
    void openBrowser() throws IOException {
        browser = new Browser();
    }

    @AfterEach
    void closeBrowser() {
        browser.close();
    }

    private Path file(String name, String content) throws IOException {
        return Files.move(Files.writeString(folder.resolve("draft"), content), folder.resolve(name));
    }

    @Test
    @Execution(CONCURRENT)
    void aWritableServerWithATokenTakesDroppedFilesAndSaysWhatBecameOfThem() throws Exception {
        try (Program server =
                Program.tucket("serve", "--port", 0, "--writable", "--token-file", file("token", TOKEN))) {
            browser.open(server.address());
            browser.await("#login", "This server needs its token");
            assertThat(browser.texts("#login-problem")).isEmpty();
            for (String wrong : List.of("wrong", "неверный")) {
                browser.type("#token", wrong, Keys.ENTER);
                browser.await("#login-problem", "did not accept that token");
            }
            browser.driver.navigate().refresh();
            browser.await("#login", "This server needs its token");
            browser.type("#token", TOKEN, Keys.ENTER);
            browser.await("#files", "No networks yet", "Drop a CSV");
            browser.screenshot("empty");

            browser.drop(file(HOSTILE + ".csv", ""));
            browser.await(".notice.error", HOSTILE + ".csv is empty", "Mend the file");
            // Each station has a file of its own, so they make one network only if they are read together.
            String table = ExplorerData.hours(2, 0, 48);
            browser.drop(
                    file("town_a.csv", table.replaceAll(".*,S0,.*\n", "")),
                    file("town_b.csv", table.replaceAll(".*img.*\n", "")));
            browser.await(".tiles", "2015-01-01 to 2015-01-03");
            browser.await(".notice", "96 rows for town: 96 used.");
            assertThat(browser.text("#options")).contains("Station: all 2");

            followTheAdviceOnARefusedStation();
            browser.type("#upload-network", "berlin");
            browser.type("#upload-flags", "--zone 'Europe/Berlin'");
            browser.click("#upload-send");
            browser.await("#options", "Station: all 3");
            browser.until(() -> assertThat(browser.fragment()).isEqualTo("network=berlin"));
            assertThat(Files.readString(browser.download("#download-json"))).contains("2015-01-03T00:00:00+01:00");
            browser.assertSound();
        }
    }

    private void followTheAdviceOnARefusedStation() throws IOException {
        browser.drop(file("more.csv", ExplorerData.hours(3, 48, 72)));
        browser.await("#upload-state", "press Send");
        browser.click("#upload-send");
        browser.await(
                ".notice.warning",
                "72 rows for town: 48 used, 24 refused.",
                "'S2'",
                "--grow",
                "send it again",
                "need --revise");
        browser.screenshot("refused");
        browser.click("#upload-grow");
        browser.click("#upload-revise");
        browser.click("#upload-send");
        browser.await(".notice", "24 used, 48 repeated.");
        browser.await("#options", "Station: all 3");
    }

    @Test
    void followingOutlastsManyTabsAHangAndAKill() throws Exception {
        Path watched = Files.createDirectory(folder.resolve("town"));
        List<Object> serve = List.of(
                "serve",
                "--port",
                Program.freePort(),
                "--warm-up",
                "0s",
                "--watch",
                watched,
                "--state",
                folder.resolve("state"));
        URI address;
        try (Program server = Program.tucket(serve)) {
            address = server.address();
            browser.open(address);
            browser.await("#files", "No networks yet", "in the server's folder 'town'", "--writable");
            assertThat(browser.texts("#upload")).isEmpty();
            file("town/1.csv", ExplorerData.hours(3, 0, 48));
            browser.await(".tiles", "2015-01-01 to 2015-01-03");
            // The file has a warning. If that comes in one poll with the network, the panel stays open and shows no
            // news.
            browser.await("#news, #files", "1.csv");
            if (!browser.texts("#files-toggle[aria-expanded=true]").isEmpty()) {
                browser.click("#files-toggle");
            }
            browser.click("#follow");
            browser.await("#connection", "Live");

            file("town/bad.csv", "");
            file("town/other.jsonl", ExplorerData.grid());
            browser.await("#news", "bad.csv: Not read.");
            browser.until(() -> assertThat(browser.text("#network")).isEqualTo("grid town"));
            browser.click("#news button");
            browser.await(".notice.error", "bad.csv is empty", "it is read again");
            browser.await(".notice", "144 rows for town: 144 used.");
            assertThat(browser.text(".tiles")).contains("2015-01-03");

            followInSevenWindows(address);
            hang(server);
            server.kill();
            browser.await("#problems", "The server cannot be reached. Trying again…");
        }
        file("town/3.csv", ExplorerData.hours(3, 72, 78));
        try (Program server = Program.tucket(serve)) {
            browser.await(".tiles", "to 2015-01-04 06:00");
            browser.await("#connection", "Live");
            browser.until(() -> assertThat(browser.texts("#problems p")).isEmpty());
            assertThat(Program.http(address.resolve("v1/networks"), null))
                    .contains("\"slices\":78", "\"rejected\":0", "\"queries\":0");
            assertThat(server.messages()).doesNotContain("1.csv");
            browser.assertSound();
        }
    }

    /** A browser has six connections to a server. These are windows, because a hidden tab rests. */
    private void followInSevenWindows(URI address) throws IOException {
        String first = browser.driver.getWindowHandle();
        for (int more = 0; more < 6; more++) {
            browser.driver.switchTo().newWindow(WindowType.WINDOW).get(address + "#network=town&last=2d&follow=1");
            browser.await("#connection", "Live");
        }
        file("town/2.csv", ExplorerData.hours(3, 48, 72));
        for (String window : browser.driver.getWindowHandles()) {
            browser.driver.switchTo().window(window);
            browser.await(".tiles", "to 2015-01-04");
        }
        for (String window : browser.driver.getWindowHandles()) {
            if (!window.equals(first)) {
                browser.driver.switchTo().window(window).close();
            }
        }
        browser.driver.switchTo().window(first);
    }

    private void hang(Program server) throws Exception {
        server.signal("STOP");
        try {
            browser.await("#connection", "No answer since");
            assertThat(browser.text("#problems")).contains("may be out of date");
            assertThat(browser.find("#download-json").isEnabled()).isTrue();
            browser.click(browser.find("#presets button", "Last day"));
            assertThat(browser.text("#status")).isEqualTo("Loading…");
            assertThat(browser.find("#download-json").isEnabled()).isFalse();
        } finally {
            server.signal("CONT");
        }
        browser.await("#connection", "Live");
        assertThat(browser.download("#download-json")).hasFileName("town-2015-01-03-to-2015-01-04.json");
    }
}
