package io.tucket.e2e;

import static io.tucket.e2e.ExplorerData.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** Large and small networks, in large and small windows. */
class ExplorerSizesIT extends ExplorerFixture {
    private static final String HEATMAP = "[data-key='chart Weights by station']";

    private static double top(String selector) {
        return browser.number("arguments[0].getBoundingClientRect().top", browser.find(selector));
    }

    private static double scrollOf(String selector) {
        return browser.number("arguments[0].scrollTop", browser.find(selector));
    }

    @Test
    void everyStationIsListedAndOneThatIsFoundIsMarkedInEveryChart() {
        open("network=large&range=48..96&pin=0..48");
        assertThat(browser.texts(".members .names button")).hasSize(2 * 376);
        assertThat(browser.texts(HEATMAP + " th[scope=row]")).hasSize(376);

        browser.type("#find", "nothing", Keys.ENTER);
        browser.await("#finder", "No such name.");
        browser.type("#find", "s367", Keys.ENTER);
        browser.await(HEATMAP + " .marked", "S367");
        for (String card : List.of(
                "Clusters in the other range",
                "Clusters in this range",
                "Who went where",
                "What changed by station",
                "Oddest by station",
                "CP component 1")) {
            assertThat(browser.texts("[data-key='card " + card + "'] .marked"))
                    .as(card)
                    .isNotEmpty()
                    .allMatch(text -> text.contains("S367"));
        }
        assertThat(browser.texts(".cluster-map .marked")).hasSize(2);
        assertThat(top(HEATMAP + " .marked") - top(HEATMAP)).isBetween(0.0, 420.0);
        assertThat(scrollOf(HEATMAP)).isGreaterThan(420);
        assertThat(top(HEATMAP + " thead")).isCloseTo(top(HEATMAP), within(1.0));
        assertThat(browser.texts(HEATMAP + " .divider"))
                .hasSize(3)
                .allMatch(text -> text.matches("\\w+, \\d+ stations?"));
        assertThat(browser.fragment()).contains("mark=station=S367");
    }

    @Test
    void anOutlierLeavesTheHeatmapItsColoursAndKeysAndFingersReachItsValues() throws Exception {
        JsonNode stations =
                ask("{'network':'large','toIndex':96,'ranks':[8,5,3]}").at("/factors/1");
        JsonNode weights = stations.get("values");
        IntFunction<String> name = row -> stations.get("labels").get(row).asText();
        assertThat(IntStream.range(0, weights.size())
                        .mapToDouble(at -> Math.abs(weights.get(at).asDouble()))
                        .max()
                        .orElseThrow())
                .isGreaterThan(0.9);
        browser.resize(390, 800);
        open("network=large&range=0..96&ranks=8,5,3&clusters=0");
        String coloured =
                "[...arguments[0].querySelectorAll('tbody td')].filter((cell) => d3.lab(cell.style.backgroundColor).l < 75).length";
        assertThat(browser.number(coloured, browser.find(HEATMAP))).isGreaterThan(376 * 5 / 3.0);
        assertThat(browser.texts(".colour-key").get(0)).matches("≤ −0\\.[01]\\d* ≥ 0\\.[01]\\d*");

        browser.find(HEATMAP).sendKeys(Keys.END, Keys.ARROW_UP, Keys.ARROW_LEFT);
        assertThat(browser.text(HEATMAP + " + .readout").replace('−', '-'))
                .isEqualTo("%s, pattern 4: %.3f"
                        .formatted(name.apply(374), weights.get(374 * 5 + 3).asDouble()));

        browser.tap(browser.find(HEATMAP + " td[data-at='" + (370 * 5 + 1) + "']"));
        browser.await(HEATMAP + " + .readout", name.apply(370) + ", pattern 2: ");
        assertThat(browser.texts("#readings")).isEmpty();
        browser.tap(browser.find(HEATMAP + " + .readout button"));
        browser.await("#readings-title", "Readings of " + name.apply(370));
    }

    @Test
    void updatesAndResizesKeepThePlace() throws Exception {
        open("network=large&last=48&follow=1");
        browser.script(
                "arguments[0].scrollIntoView(); arguments[0].scrollTop = 3000; arguments[0].focus()",
                browser.find(HEATMAP));
        double place = top(HEATMAP);

        send("large", ExplorerData.large(96, 98));
        browser.await(".tiles", "to 2015-01-05 02:00");
        assertThat(top(HEATMAP)).isCloseTo(place, within(2.0));
        assertThat(scrollOf(HEATMAP)).isEqualTo(3000);
        assertThat(browser.driver.switchTo().activeElement()).isEqualTo(browser.find(HEATMAP));

        browser.resize(900, 720);
        browser.until(
                () -> assertThat(browser.number("document.querySelector('.time-chart svg').viewBox.baseVal.width"))
                        .isLessThan(900));
        assertThat(top(HEATMAP)).isCloseTo(place, within(40.0));
        assertThat(scrollOf(HEATMAP)).isEqualTo(3000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"site", "city", "large", "grid"})
    void eachKindOfNetworkFitsALaptopAndAPhoneAndItsLabelsStayText(String network) throws Exception {
        for (int width : List.of(1280, 390)) {
            browser.resize(width, width > 500 ? 720 : 800);
            open("network=" + network + "&range=48..96&pin=0..48");
            assertThat(browser.texts("#problems .warning, #remarks p")).isEmpty();
            assertThat(browser.text("#findings"))
                    .contains(HOSTILE, "Who went where", "Time patterns", "Oddest times", "CP component 1");
            browser.screenshot(network + "-" + width);
            for (WebElement menu :
                    browser.driver.findElements(By.cssSelector("#options summary, #downloads summary"))) {
                browser.click(menu);
                assertThat(browser.number("arguments[0].nextElementSibling.getBoundingClientRect().left", menu))
                        .isNotNegative();
                browser.assertSound();
                menu.sendKeys(Keys.ESCAPE);
            }

            browser.type("#find", HOSTILE, Keys.ENTER);
            browser.click("#open-marked");
            browser.await("#readings-title", "Readings of " + HOSTILE);
            browser.assertSound();
            browser.screenshot(network + "-" + width + "-readings");
            browser.click("#readings-close");
            browser.click("[data-key='card Oddest times'] .bar");
            browser.await("#readings .list .marked", HOSTILE);
            browser.assertSound();
        }
    }

    @Test
    void aModeWhoseNameIsMarkupSurvivesTheUrl() {
        open("network=grid");
        browser.click("[data-key='chart Weights by " + HOSTILE + "'] td[data-at]");
        browser.await("#readings-title", "Readings of");
        browser.driver.navigate().refresh();
        browser.await("#readings", HOSTILE.substring(1));
        assertThat(browser.texts("#problems .warning")).isEmpty();
        assertThat(browser.texts(".heatmap .marked")).containsExactly("0");
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void aNetworkOfAFewStationsOpensOnItsAnswer(int stations) throws Exception {
        send("few" + stations, ExplorerData.hours(stations, 0, 30));
        for (String settings : List.of("", "&clusters=4", "&last=1")) {
            open("network=few" + stations + settings);
            assertThat(browser.texts("#problems .warning, #remarks p")).isEmpty();
            assertThat(browser.texts(HEATMAP + " th[scope=row]")).hasSize(stations);
            browser.assertSound();
        }
    }
}
