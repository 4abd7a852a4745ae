package io.tucket.e2e;

import static io.tucket.e2e.ExplorerData.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.support.ui.Select;

/** Choosing a range and a model, and keeping them in the URL. */
class ExplorerChoosingIT extends ExplorerFixture {
    /** Moves the pointer to a day, on a timeline that shows these days. */
    private static Actions pointAt(Actions actions, String from, String day, String to) {
        double[] days = Stream.of(from, day, to)
                .mapToDouble(date -> java.time.LocalDate.parse(date).toEpochDay())
                .toArray();
        WebElement timeline = browser.find("#timeline");
        double share = (days[1] - days[0]) / (days[2] - days[0]);
        return actions.moveToElement(timeline, (int) Math.round((share - 0.5) * timeline.getSize().width), -10)
                .pause(0);
    }

    private static Actions pointAt(Actions actions, String day) {
        return pointAt(actions, "2015-01-01", day, "2017-01-01");
    }

    private static Actions mouse() {
        return new Actions(browser.driver, Duration.ZERO);
    }

    @Test
    void aDragSnapsToAMonthAndShowsItsDatesAndAfterAZoomAClickChoosesADay() {
        open("network=city");
        assertThat(browser.texts("#timeline .ticks text")).containsSubsequence("2015", "Apr", "Jul", "Oct", "2016");

        pointAt(pointAt(mouse(), "2015-03-04").clickAndHold(), "2015-03-29").perform();
        assertThat(browser.text(".range-label")).isEqualTo("2015-03-01 to 2015-04-01");
        assertThat(browser.text(".tiles")).contains("2017-01-01");
        mouse().release().perform();
        awaitRange("2015-03-01 to 2015-04-01");
        assertThat(browser.fragment()).isEqualTo(MARCH);

        pointAt(pointAt(mouse(), "2015-03-16").clickAndHold(), "2015-06-12")
                .release()
                .perform();
        awaitRange("2015-06-01 to 2015-07-01");
        browser.driver.navigate().back();
        awaitRange("2015-03-01 to 2015-04-01");

        browser.click("#zoom-range");
        browser.until(() -> assertThat(browser.fragment()).endsWith("zoom=2015-01-29..2015-05-02"));
        assertThat(browser.texts("#timeline .ticks text")).contains("15 Mar");
        pointAt(mouse(), "2015-01-29", "2015-04-10", "2015-05-02")
                .moveByOffset(6, 0)
                .click()
                .perform();
        awaitRange("2015-04-10 to 2015-04-11");
        browser.click("#zoom-all");
        browser.await("#timeline-hint", "snaps to months");
    }

    @Test
    void aRangeThatFillsTheTimelineCanBeNarrowedAndAnEndCanBeDragged() {
        open("network=city&range=..");
        pointAt(pointAt(mouse(), "2015-03-04").clickAndHold(), "2015-08-29")
                .release()
                .perform();
        awaitRange("2015-03-01 to 2015-09-01");
        pointAt(pointAt(mouse(), "2015-09-01").clickAndHold(), "2015-11-04")
                .release()
                .perform();
        awaitRange("2015-03-01 to 2015-11-01");
        pointAt(mouse(), "2015-06-20").click().perform();
        awaitRange("2015-06-01 to 2015-07-01");
    }

    @Test
    void aRangeWithAnOpenEndStaysAsItWasAnsweredUntilItIsChosenAgain() throws Exception {
        send("growing", ExplorerData.hours(3, 0, 48));
        open("network=growing&range=..");
        // The third day has no slice.
        send("growing", ExplorerData.hours(3, 72, 96));
        browser.until(() -> assertThat(browser.texts("#timeline .ticks text")).contains("4 Jan"));
        assertThat(browser.text(".range-label")).isEqualTo("2015-01-01 to 2015-01-03");
        browser.click(browser.find("#presets button", "All"));
        awaitRange("2015-01-01 to 2015-01-05");

        browser.type("#from", "2015-01-02", Keys.ENTER);
        awaitRange("2015-01-02 to 2015-01-05");
        browser.click("#follow");
        browser.await("#connection", "Live");
        assertThat(browser.fragment()).contains("last=3d");
        awaitRange("2015-01-02 to 2015-01-05");
    }

    @Test
    void aFingerMovesTheRangeSidewaysAndScrollsThePageUpwards() {
        browser.resize(390, 800);
        open(MARCH);
        // A month is 14 pixels wide.
        browser.swipe(browser.find(".selection"), 43, 0);
        awaitRange("2015-06-01 to 2015-07-01");
        browser.swipe(browser.find(".surface"), 0, -100);
        browser.until(() -> assertThat(browser.number("scrollY")).isGreaterThan(50));
        assertThat(browser.text(".range-label")).isEqualTo("2015-06-01 to 2015-07-01");
    }

    @Test
    void fieldsAndPresetsChooseRangesAndAWrongDateIsNamed() {
        open("network=city");
        browser.type("#from", "2015-03");
        browser.type("#to", "2015-04-01", Keys.ENTER);
        awaitRange("2015-03-01 to 2015-04-01");
        browser.click("#earlier");
        awaitRange("2015-02-01 to 2015-03-01");

        browser.type("#to", "2015-02-30", Keys.ENTER);
        browser.await("#range-problem", "'2015-02-30' is not a time");
        browser.type("#to", "2015-01-31", Keys.ENTER);
        browser.await("#range-problem", "must end after it starts");
        browser.type("#to", "2015-02-01 08:00", Keys.ENTER);
        awaitRange("2015-02-01 00:00 to 2015-02-01 08:00");
        assertThat(browser.texts("#range-problem")).isEmpty();

        browser.click(browser.find("#presets button", "Week"));
        awaitRange("2016-12-25 to 2017-01-01");
        assertThat(browser.fragment()).isEqualTo("network=city&last=7d");
        assertThat(browser.find("#from").getDomProperty("value")).isEqualTo("2016-12-25");
    }

    @Test
    void everyKeyPressMovesOrResizesTheRange() {
        open(MARCH);
        WebElement timeline = browser.find("#timeline");
        timeline.sendKeys(
                Keys.ARROW_RIGHT.toString().repeat(14),
                Keys.ARROW_LEFT.toString().repeat(2));
        awaitRange("2016-03-01 to 2016-04-01");
        timeline.sendKeys(Keys.chord(Keys.SHIFT, Keys.ARROW_RIGHT.toString().repeat(2)));
        awaitRange("2016-03-01 to 2016-06-01");

        // The range passes whole months and the edge of the zoom, and still moves by days.
        open("network=city&range=2015-03-28..2015-04-27&zoom=2015-03-01..2015-05-01");
        browser.find("#timeline").sendKeys(Keys.ARROW_RIGHT.toString().repeat(40));
        awaitRange("2015-05-07 to 2015-06-06");
        assertThat(browser.number("document.querySelector('.selection').getBBox().width"))
                .isGreaterThan(300);
    }

    @Test
    void theControlsChangeTheQueryAndTheUrlBringsThemBack() throws Exception {
        open(MARCH);
        browser.click("[data-menu=Station] summary");
        browser.await("[data-menu=Station]", HOSTILE);
        browser.click(browser.find("[data-menu=Station] button", "None"));
        for (String station : List.of(HOSTILE, "S2", "S5")) {
            browser.click(browser.find(".choices label", station));
        }
        browser.click("[data-menu=Feature] summary");
        browser.await("[data-menu=Feature]", "O3");
        browser.click(browser.find(".choices label", "O3"));
        browser.click("[data-menu=Days] summary");
        browser.click("#sat");
        browser.click("#sun");
        browser.type("#hours", "7..9", Keys.ENTER);
        browser.click("[data-menu=Model] summary");
        browser.type("#rank-0", "4", Keys.ENTER);
        browser.click("#center");
        browser.click("#exact");
        new Select(browser.find("#clusters")).selectByValue("auto");
        double error =
                ask("{'network':'city','from':'2015-03','to':'2015-04','center':true,'exact':true,'ranks':[4,10,3],"
                                + "'weekdays':['mon','tue','wed','thu','fri'],'hours':[7,8,9],"
                                + "'select':{'station':['" + HOSTILE + "','S2','S5'],'feature':['PM10','NO2']}}")
                        .get("relativeError")
                        .asDouble();
        String[] answer = {"66 in 22 runs", "4 × 3 × 2", "Exact yes", "%.1f%%".formatted(100 * error)};
        browser.await(".tiles", answer);

        browser.driver.navigate().refresh();
        browser.await(".tiles", answer);
        assertThat(browser.texts("#options summary"))
                .containsExactly(
                        "Station: 3 of 12",
                        "Feature: 2 of 3",
                        "Days: mon..fri, 7..9 h",
                        "Model: 4 × 10 × 3, centred, exact");
        assertThat(browser.find("#clusters").getDomProperty("value")).isEqualTo("auto");
        assertThat(browser.texts("#problems .warning")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            range=2015-03..2015-04 | 2015-03-01 to 2015-04-01
            range=2015-03-01 08:00..2015-03-01T12 | 2015-03-01 08:00 to 2015-03-01 12:00
            range=2015-03-01T00:00Z..2015-03-02T00:00+01:00 | 2015-03-01 08:00 to 2015-03-02 07:00
            range=2016-12-30.. | 2016-12-30 to 2017-01-01
            range=24..72&clusters=4 | 2015-01-02 to 2015-01-04
            range=24..72&follow=1 | 2016-12-30 to 2017-01-01
            last=7d&weekdays=sunday&months=december&cluster-mode=time | 2016-12-25 to 2016-12-26
            last=1mo | 2016-12-01 to 2017-01-01
            """)
    void theUrlTakesRangesAsTheCommandDoes(String settings, String range) {
        open("network=city&" + settings);
        awaitRange(range);
        assertThat(browser.text(".range-label"))
                .isEqualTo(settings.contains("sunday") ? "2016-12-25 to 2017-01-01" : range);
        assertThat(browser.texts("#problems .warning")).isEmpty();
    }

    @Test
    void theUrlsUnusableValuesAreNamedAndTheRestIsShown(@TempDir Path folder) throws Exception {
        open("network=city&range=2015-04-01..2015-03-01&pin=March&clusters=many&weekdays=sometimes&colour=red"
                + "&ranks=3,3&select=station=S2,S3,<img src=y>&mark=town=S2");
        assertThat(browser.texts("#problems .warning"))
                .zipSatisfy(
                        List.of(
                                "range=2015-04-01..2015-03-01, which is not used: the range must end after it starts",
                                "pin=March, which is not used: a range is FROM..TO",
                                "clusters=many",
                                "weekdays=sometimes",
                                "colour=red",
                                "ranks=3,3, which is not used: it must have 3 numbers",
                                "mark=town=S2, which is not used: the network's modes are station and feature",
                                "select=station=<img src=y>, which is not used: there is no such station"),
                        (shown, wanted) -> assertThat(shown).contains(wanted));
        assertThat(browser.text("#options")).contains("Station: 2 of 12");
        browser.until(
                () -> assertThat(browser.find("#timeline .level").isDisplayed()).isTrue());

        open("network=city&range=2015..2016");
        assertThat(browser.text("#problems")).contains("counts slices. For years, write 2015-01..2016-01.");

        open("network=grid&range=2015-03..2015-04");
        assertThat(browser.text("#problems")).contains("have numbers and no times");

        load("network=city&range=2020-01..2020-02");
        browser.await("#remarks", "No slice in the range has arrived.");
        browser.click(browser.find("#presets button", "Last day"));
        awaitRange("2016-12-31 to 2017-01-01");

        load("network=nowhere");
        browser.await("#problems", "No network is named 'nowhere'");
        browser.drop(Files.writeString(folder.resolve("city.csv"), ""));
        browser.await("#upload-state", "press Send");
        assertThat(browser.find("#upload-network").getDomProperty("value")).isEqualTo("nowhere");
        new Select(browser.find("#network")).selectByValue("site");
        awaitRange("2015-01-01 to 2015-01-11");
    }
}
