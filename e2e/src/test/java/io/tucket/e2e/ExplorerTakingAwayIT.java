package io.tucket.e2e;

import static io.tucket.e2e.ExplorerData.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** Downloads, and reports. */
class ExplorerTakingAwayIT extends ExplorerFixture {
    @TempDir
    Path folder;

    @Test
    void eachDownloadHoldsWhatIsShownUnderItsOwnName() throws Exception {
        open(MARCH + "&select=station=" + HOSTILE + ",S4,S5&show=station=S4&at=2015-03-10T08..2015-03-10T09");
        browser.await("#readings-title", "S4");
        assertThat(Files.readAllLines(browser.download("#readings-csv")))
                .hasSize(1 + 145)
                .anyMatch(line -> line.matches(".*2015-03-10T08:00:00\\+08:00,S4,123,.*,false,true,false"));

        Path json = browser.download("#download-json");
        assertThat(json).hasFileName("city-2015-03-01-to-2015-04-01.json");
        JsonNode answer = new ObjectMapper().readTree(json.toFile());
        assertThat(answer.get("from").asText()).isEqualTo("2015-03-01T00:00:00+08:00");

        Path csv = browser.download("#download-csv");
        assertThat(csv).hasFileName("city-2015-03-01-to-2015-04-01.csv");
        assertThat(Files.readString(csv))
                .startsWith("id,network,mode,label,component_1,")
                .contains(",city,station," + HOSTILE + ","
                        + answer.at("/factors/1/values/0").asText());
        assertThat(Files.readString(browser.download("#download-alerts"))).contains("spike", "S4", "123");

        browser.open(browser.download("#download-report").toUri());
        browser.await("main", "city: 2015-03-01 to 2015-04-01", "Time patterns", HOSTILE, "S4 / PM10 spike");
    }

    @Test
    void aQueryThatFailsLeavesNothingToDownload() {
        open(MARCH);
        browser.click("[data-menu=Model] summary");
        browser.type("#rank-0", "30", Keys.ENTER);
        browser.await("#remarks", "only an exact fit may exceed those");
        assertThat(browser.texts(".tiles")).isEmpty();
        assertThat(browser.driver.findElements(By.cssSelector("#downloads button")))
                .hasSize(4)
                .noneMatch(WebElement::isEnabled);

        browser.click("#exact");
        browser.await(".tiles", "30 × 10 × 3");
        assertThat(browser.find("#download-json").isEnabled()).isTrue();
    }

    @Test
    void theCommandsReportNeedsNoServerAndRedrawsWhenItsWindowNarrows() throws Exception {
        Path report = folder.resolve("report.html");
        Path queries = Files.writeString(folder.resolve("queries.jsonl"), """
                {"id": "days", "toIndex": 72, "each": "1d", "clusters": 2, "timeFactor": false}
                {"id": "itself", "toIndex": 100, "compareTo": {"toIndex": 100}, "clusters": 2, "clusterMode": "feature"}
                {"id": "few", "toIndex": 100, "hours": [7], "select": {"station": ["S2", "S5"]}, "center": true, "cp": 1, "clusters": 2}
                {"id": "times", "toIndex": 100, "clusters": 2, "clusterMode": "time"}
                """);
        // The last station is silent from the 13th of January on. The others have places, so their clusters make a map.
        String table = ExplorerData.hours(16, 0, 600)
                .replaceAll("(?m)^2015-01-(1[3-9]|2\\d).*,S15,.*\n", "")
                .replace("station,", "station,lon,lat,")
                .replace(HOSTILE, HOSTILE + ",1,0")
                .replaceAll(",S(\\d+),", ",S$1,$1,0.$1,");
        Program.tucket(
                        "run",
                        Files.writeString(folder.resolve("town.csv"), table),
                        "--range",
                        "0..300",
                        "--range",
                        "300..600",
                        "--range",
                        "900..901",
                        "--queries",
                        queries,
                        "--report",
                        report)
                .output();

        browser.open(report.toUri());
        browser.await(
                "main",
                "town: 300..600",
                "EMPTY",
                "town: days, 2015-01-03",
                "4 in 4 runs",
                "Means",
                "CP component 1",
                "Firmness",
                "Oddest times",
                "Clusters by time",
                "by their coordinates",
                HOSTILE);
        assertThat(browser.texts(".history rect")).hasSize(3 * 16);
        assertThat(browser.texts(".comparison")).hasSize(2).allMatch(card -> card.endsWith("Nothing moved."));
        assertThat(browser.text("main")).doesNotContain("Who went where", "turned by");
        assertThat(browser.texts(".warning"))
                .containsExactly("Warning: 1 row of 'station' has no data in the range: 'S15'.");
        browser.type("#find", "S14", Keys.ENTER);
        browser.await(".history .marked", "S14");
        browser.screenshot("report");

        browser.resize(390, 800);
        String misfits =
                "[...document.querySelectorAll('.canvas')].filter((each) => Math.abs(each.viewBox.baseVal.width - each.clientWidth) > 20).length";
        browser.until(() -> {
            assertThat(browser.number("document.querySelector('.canvas').viewBox.baseVal.width"))
                    .isLessThan(390);
            assertThat(browser.number(misfits)).isZero();
        });
    }
}
