package io.tucket.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium, with what a user does in it. Screenshots go to target/screenshots. */
final class Browser implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    /** Chromium logs each refused or failed request, and the tests provoke those. A missing file still counts. */
    private static final Pattern PROVOKED = Pattern.compile(".*(/v1/|/explorer/intake).*Failed to load resource.*");

    final ChromeDriver driver;
    private final Path downloads = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "downloads");

    Browser() throws IOException {
        ChromeOptions options = new ChromeOptions()
                .addArguments("--headless=new", "--disable-background-networking", "--disable-dev-shm-usage");
        if (System.getProperty("user.name").equals("root")) {
            // Chromium's sandbox does not start as root.
            options.addArguments("--no-sandbox");
        }
        options.setBinary(onPath("chromium"));
        options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
        driver.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", downloads.toString()));
        // No network is in this zone, so a time that the browser converts would show.
        driver.executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", "America/Los_Angeles"));
        resize(1280, 720);
    }

    private static File onPath(String name) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(each -> new File(each, name))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " is not on the PATH"));
    }

    /** A narrow window is a phone's, with a touch screen. */
    void resize(int width, int height) {
        boolean phone = width < 500;
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", phone));
        driver.executeCdpCommand("Emulation.setTouchEmulationEnabled", Map.of("enabled", phone));
    }

    /** Loads the page anew, even if only the fragment differs. */
    void open(Object address) {
        driver.get("about:blank");
        driver.get(address.toString());
    }

    String fragment() {
        return driver.getCurrentUrl().replaceFirst("[^#]*#?", "");
    }

    WebElement find(String selector) {
        return driver.findElement(By.cssSelector(selector));
    }

    /** The first element of these that has this text. */
    WebElement find(String selector, String text) {
        return (WebElement) script(
                "return [...document.querySelectorAll(arguments[0])].find((each) => each.textContent.includes(arguments[1]))",
                selector,
                text);
    }

    Object script(String code, Object... arguments) {
        return driver.executeScript(code, arguments);
    }

    double number(String expression, Object... arguments) {
        return ((Number) script("return " + expression, arguments)).doubleValue();
    }

    /** The texts of the elements that show, with all white space as single spaces. */
    List<String> texts(String selector) {
        List<?> texts = (List<?>) script(
                "return [...document.querySelectorAll(arguments[0])].filter((each) => each.checkVisibility())"
                        + ".map((each) => each.innerText ?? each.textContent)",
                selector);
        return texts.stream()
                .map(text -> text.toString().replaceAll("\\s+", " ").strip())
                .toList();
    }

    String text(String selector) {
        return String.join(" | ", texts(selector));
    }

    void click(WebElement element) {
        script("arguments[0].scrollIntoView({block: 'center'})", element);
        element.click();
    }

    void click(String selector) {
        click(find(selector));
    }

    /** Replaces a field's text. */
    void type(String selector, CharSequence... keys) {
        WebElement field = find(selector);
        field.sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE);
        field.sendKeys(keys);
    }

    /** How far the middle of an element is from the window's left and top. */
    private double[] middleOf(WebElement element) {
        List<?> middle = (List<?>) script(
                "const box = arguments[0].getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2]",
                element);
        return middle.stream()
                .mapToDouble(each -> ((Number) each).doubleValue())
                .toArray();
    }

    void tap(WebElement element) {
        script("arguments[0].scrollIntoView({block: 'center'})", element);
        swipe(element, 0, 0);
    }

    /** Draws a finger from the middle of an element by so many pixels. */
    void swipe(WebElement element, int right, int down) {
        double[] start = middleOf(element);
        for (int step = 0; step <= (right == 0 && down == 0 ? 0 : 10); step++) {
            Map<String, Object> point = Map.of("x", start[0] + right * step / 10.0, "y", start[1] + down * step / 10.0);
            driver.executeCdpCommand(
                    "Input.dispatchTouchEvent",
                    Map.of("type", step == 0 ? "touchStart" : "touchMove", "touchPoints", List.of(point)));
        }
        driver.executeCdpCommand("Input.dispatchTouchEvent", Map.of("type", "touchEnd", "touchPoints", List.of()));
    }

    /** Drags files from the desktop onto the page. */
    void drop(Path... files) {
        Map<String, Object> data = Map.of(
                "items",
                List.of(),
                "dragOperationsMask",
                1,
                "files",
                Stream.of(files).map(Path::toString).toList());
        for (String type : List.of("dragEnter", "dragOver", "drop")) {
            driver.executeCdpCommand("Input.dispatchDragEvent", Map.of("type", type, "x", 300, "y", 300, "data", data));
        }
    }

    /** Repeats the assertions until they hold. */
    void until(Runnable assertions) {
        Instant deadline = Instant.now().plus(PATIENCE);
        while (true) {
            try {
                assertions.run();
                return;
            } catch (AssertionError | StaleElementReferenceException | NoSuchElementException e) {
                if (Instant.now().isAfter(deadline)) {
                    throw new AssertionError(
                            e.getMessage() + "\nThe page says: " + text("header, #problems, #remarks, .tiles") + "\n"
                                    + errors(),
                            e);
                }
                driver.executeAsyncScript("setTimeout(arguments[0], 25)");
            }
        }
    }

    /** Waits until these elements say all this, and nothing is loading. */
    void await(String selector, String... wanted) {
        until(() -> {
            assertThat(text(selector)).contains(wanted);
            assertThat(texts(".loading")).isEmpty();
        });
    }

    /** Clicks a button, and returns the file that it saves. */
    Path download(String selector) throws Exception {
        org.apache.flink.util.FileUtils.cleanDirectory(downloads.toFile());
        if (!find(selector).isDisplayed()) {
            click("#downloads summary");
        }
        click(selector);
        return Program.until("a download", () -> {
            try (Stream<Path> files = Files.list(downloads)) {
                return files.filter(file -> file.toString().matches(".*\\.(json|csv|html)")
                                && file.toFile().length() > 0)
                        .findFirst();
            }
        });
    }

    private List<String> errors() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !PROVOKED.matcher(message).matches())
                .toList();
    }

    /** No label became markup, no value is missing, no script failed, and nothing sticks out of the window. */
    void assertSound() {
        assertThat(text("body")).doesNotContain("NaN", "undefined", "null", "[object", "Infinity");
        assertThat(driver.findElements(By.tagName("img"))).isEmpty();
        assertThat(errors()).isEmpty();
        assertThat(number("document.documentElement.scrollWidth")).isLessThanOrEqualTo(number("visualViewport.width"));
        assertThat(number("visualViewport.scale")).isEqualTo(1);
    }

    void screenshot(String name) throws IOException {
        Files.write(
                Files.createDirectories(Path.of("target/screenshots")).resolve(name + ".png"),
                driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
