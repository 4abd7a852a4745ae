package io.tucket.e2e;

import static io.tucket.e2e.ExplorerData.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** Readings beside the model, alerts, patterns and comparisons. */
class ExplorerExplainingIT extends ExplorerFixture {
    private static final String SPIKE = "2015-03-10 08:00";

    /** The numbers in the open table's row for a sensor. */
    private static double[] tableRow(String sensor) {
        String row = browser.texts("#readings tbody tr").stream()
                .filter(text -> text.startsWith(sensor + " "))
                .findFirst()
                .orElseThrow();
        return Stream.of(row.substring(sensor.length()).strip().split(" "))
                .mapToDouble(text -> Double.parseDouble(text.replace('−', '-')))
                .toArray();
    }

    @Test
    void anOddHourOpensItsReadingsAndOneOfThemItsCourse() {
        open(MARCH + "&ranks=6,3,2");
        browser.click(browser.find(".bar", SPIKE));
        browser.await("#readings-title", "Readings at " + SPIKE);
        List<String> rows = browser.texts("#readings tbody tr");
        assertThat(rows).hasSize(36).anyMatch(row -> row.startsWith(HOSTILE));
        assertThat(rows.get(0)).startsWith("S4 / PM10 123 ");
        assertThat(rows.get(35)).startsWith("S4 / NO2 filled ");

        browser.click(browser.find("#readings button", "S4 / NO2"));
        browser.await("#readings-title", "Readings of S4 / NO2");
        assertThat(browser.texts("#readings .time-chart .filled")).hasSize(1);
        browser.driver.navigate().refresh();
        browser.await("#readings-title", "Readings of S4 / NO2");
        browser.find("#readings .time-chart")
                .sendKeys(Keys.ARROW_RIGHT.toString().repeat(72));
        assertThat(browser.text("#readings .readout")).matches(SPIKE + ": filled [\\d.]+, model [\\d.]+");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theModelsValuesAreThoseThatTheServerReconstructs(boolean centred) throws Exception {
        open(MARCH + "&weekdays=tue&select=feature=NO2,O3&at=2015-03-10T09..2015-03-10T10&center=" + centred);
        browser.await("#readings-title", "2015-03-10 09:00");
        JsonNode values = ask("{'network':'city','from':'2015-03','to':'2015-04','weekdays':['tue'],'center':" + centred
                        + ",'select':{'feature':['NO2','O3']},'reconstruct':{'station':['S5']}}")
                .at("/reconstruction/values/values");
        // It is the tenth hour of the second Tuesday, and the page shows four digits.
        assertThat(tableRow("S5 / NO2")[1]).isCloseTo(values.get(2 * 33).asDouble(), within(0.06));
        assertThat(tableRow("S5 / O3")[1]).isCloseTo(values.get(2 * 33 + 1).asDouble(), within(0.0006));
    }

    /** Six cells at full ranks are fitted without error, so the model must give the readings back. */
    @ParameterizedTest
    @ValueSource(strings = {"log", "diff", "logdiff"})
    void underATransformTheModelIsInTheReadingsUnits(String transform) throws Exception {
        send(transform, ExplorerData.transformed(transform));
        open("network=" + transform + "&ranks=6,2,3&exact&at=30..31");
        browser.await("#readings-title", "slice 30");
        double[] row = tableRow("S0 / NO2");
        assertThat(row[0]).isBetween(200.0, 800.0).isCloseTo(row[1], within(0.11));
    }

    @Test
    void aStationOpensByMouseAndByKeyboardAndEscapeLeadsBack() {
        open(MARCH);
        browser.click(browser.find(".names button", HOSTILE));
        browser.await("#readings-title", "Readings of " + HOSTILE);
        assertThat(browser.texts("#readings .band-title")).containsExactly("PM10", "NO2", "O3");
        assertThat(browser.texts("#readings .time-chart .reading, #readings .time-chart .model"))
                .hasSize(6);
        browser.assertSound();
        browser.click("#readings-close");

        browser.find("[data-key='chart Weights by station']").sendKeys(Keys.HOME, Keys.ARROW_DOWN, Keys.ENTER);
        browser.await("#readings-title", "Readings of S10");
        new Actions(browser.driver).sendKeys(Keys.ESCAPE, Keys.ARROW_RIGHT).perform();
        assertThat(browser.texts("#readings")).isEmpty();
        assertThat(browser.text(".readout")).contains("S10, pattern 2: ");
    }

    @Test
    void alertsAreListedAndMarkedAndOpenTheirReadings() throws Exception {
        open(MARCH);
        JsonNode alerts = ask("{'network':'city','kind':'alerts','from':'2015-03','to':'2015-04'}")
                .get("alerts");
        assertThat(browser.texts(".alerts tbody tr"))
                .hasSize(alerts.size())
                .anyMatch(row -> row.startsWith("S4 / PM10 spike " + SPIKE) && row.contains(SPIKE + " 123 "));
        browser.click(browser.find(".alerts button", "S4 / PM10"));
        browser.await("#readings", "Readings of S4 / PM10", "It read 123 when the alert was raised");
        assertThat(browser.texts("#readings .shaded")).hasSize(1);

        open("network=city&last=7d&select=station=S4,S5");
        browser.until(() -> assertThat(browser.text(".alert-mark")).contains("Spike of S4 / PM10, " + SPIKE));
        browser.click(browser.find(".alert-mark", "Spike of S4 / PM10, " + SPIKE));
        awaitRange("2015-03-03 to 2015-03-17");
        browser.await("#readings", "It read 123");
    }

    @Test
    void everyPatternAndComponentIsShownWithASentenceAndSoAreWarnings() {
        open("network=city&range=2015-05..2015-06&ranks=12,5,3&cp=2");
        assertThat(browser.texts("[data-key='chart Time patterns'] .band-title"))
                .hasSize(12);
        assertThat(browser.texts(".cp .summary"))
                .hasSize(2)
                .allMatch(text -> text.matches("This pattern, (reversed )?at .+, (reversed )?in .*(PM10|NO2|O3).*\\."));
        assertThat(browser.texts("#findings .card > .hint"))
                .hasSameSizeAs(browser.texts("#findings .card"))
                .allMatch(text -> text.endsWith("."));
        assertThat(browser.texts("#findings .warning"))
                .containsExactly("Warning: 1 row of 'station' has no data in the range: 'S11'.");
        assertThat(browser.text(".names, .bars")).contains("S10").doesNotContain("S11");
    }

    @Test
    void holesInTimeAreMarkedAndConstantValuesGetNoPatterns() throws Exception {
        send("holes", ExplorerData.hours(3, 0, 72));
        send("holes&max-ahead=1y", ExplorerData.hours(3, 2_400, 2_472));
        open("network=holes");
        assertThat(browser.texts("[data-key='chart Time patterns'] .break")).hasSize(1);
        assertThat(browser.texts("[data-key='chart Time patterns'] .ticks text"))
                .contains("2 Jan", "12 Apr");
        assertThat(browser.text(".tiles")).contains("Steps with a slice 5.8%");

        send("constant", ExplorerData.hours(3, 0, 24).replaceAll(",\\d+\\.\\d+", ",5"));
        open("network=constant");
        assertThat(browser.text("#findings")).contains("Nothing varies").doesNotContain("Pattern 1", "Oddest");
    }

    /** The colour of each station in the first or the second clustering on the page. */
    private static Map<String, String> colours(int clustering) {
        Map<String, String> colours = new HashMap<>();
        for (WebElement group : browser.driver
                .findElements(By.className("members"))
                .get(clustering)
                .findElements(By.className("group"))) {
            String colour = group.findElement(By.cssSelector("h3 path")).getDomAttribute("fill");
            group.findElements(By.tagName("button")).forEach(name -> colours.put(name.getText(), colour));
        }
        return colours;
    }

    @Test
    void aComparisonShowsBothClusteringsAndWhoWentWhereInSteadyColours() throws Exception {
        open(MARCH);
        Map<String, String> pinned = colours(0);
        Map<String, String> moved = new HashMap<>(pinned);
        moved.put("S0", pinned.get("S2"));
        assertThat(moved).isNotEqualTo(pinned);

        browser.click("#pin");
        browser.await("#remarks", "This range is pinned");
        browser.type("#from", "2016-03");
        browser.type("#to", "2016-04", Keys.ENTER);
        browser.await(".tiles", "Compared with 2015-03-01 to 2015-04-01");
        assertThat(colours(0)).isEqualTo(pinned);
        assertThat(colours(1)).isEqualTo(moved);
        assertThat(browser.text("[data-key='card Who went where']"))
                .contains("1 of 12 stations changed cluster.")
                .endsWith("Orange → Green S0");
        browser.screenshot("comparison");

        // The server numbers these clusters otherwise, since the first station has moved.
        browser.click("#pin");
        browser.until(() -> assertThat(browser.texts(".members")).hasSize(1));
        assertThat(colours(0)).isEqualTo(moved);
    }
}
