package io.tucket.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.avro.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --transform} and {@code --scale cell}, on simulated prices of tickers that move with their sectors. */
class PricesTest {
    private static final int TICKERS = 88;
    private static final int SECTORS = 8;

    @TempDir
    Path folder;

    /** The rows of 250 trading days. Prices start between 1 and 10,000, and tickers differ in how much they move. */
    private static List<String> rows() {
        Random random = new Random(1);
        double[] logs = random.doubles(TICKERS, 0, Math.log(10_000)).toArray();
        double[] volatilities = random.doubles(TICKERS, 0.005, 0.02).toArray();
        Stream.Builder<String> rows = Stream.builder();
        Stream.iterate(LocalDate.of(2024, 1, 1), day -> day.plusDays(1))
                .filter(day -> day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0)
                .limit(250)
                .forEach(day -> {
                    double market = random.nextGaussian();
                    double[] sectors = Stream.generate(random::nextGaussian)
                            .limit(SECTORS)
                            .mapToDouble(each -> each)
                            .toArray();
                    for (int ticker = 0; ticker < TICKERS; ticker++) {
                        double open = Math.exp(logs[ticker] + 0.2 * volatilities[ticker] * random.nextGaussian());
                        logs[ticker] += volatilities[ticker]
                                * (0.7 * market + 0.7 * sectors[ticker % SECTORS] + random.nextGaussian());
                        rows.add(String.format(
                                Locale.ROOT, "%s,T%02d,%.4f,%.4f", day, ticker, open, Math.exp(logs[ticker])));
                    }
                });
        return rows.build().toList();
    }

    private Path table(String name, Stream<String> rows) throws IOException {
        return Files.write(
                folder.resolve(name),
                Stream.concat(Stream.of("date,ticker,open,close"), rows).toList());
    }

    /** The adjusted Rand index of the clusters and the sectors: 1 if they are the same, and about 0 by chance. */
    private static double agreement(Answer answer) {
        List<Integer> clusters = answer.getFactors().get(1).getClusters();
        double both = 0;
        double inCluster = 0;
        double inSector = 0;
        for (int one = 0; one < TICKERS; one++) {
            for (int other = 0; other < one; other++) {
                boolean sameCluster = clusters.get(one).equals(clusters.get(other));
                boolean sameSector = one % SECTORS == other % SECTORS;
                both += sameCluster && sameSector ? 1 : 0;
                inCluster += sameCluster ? 1 : 0;
                inSector += sameSector ? 1 : 0;
            }
        }
        double byChance = inCluster * inSector / (TICKERS * (TICKERS - 1) / 2.0);
        return (both - byChance) / ((inCluster + inSector) / 2 - byChance);
    }

    private static Answer ask(Object... arguments) {
        Answer answer = Ran.tucket(
                        Stream.concat(Stream.of(arguments), Stream.of("--range", "..", "--clusters", SECTORS))
                                .toArray())
                .answers()
                .get(0);
        answer.setRevision(null);
        return answer;
    }

    @Test
    void returnsScaledPerTickerFindTheSectorsAndRawPricesDoNot() throws IOException {
        Path prices = table("prices.csv", rows().stream());
        Answer returns = ask("run", prices, "--transform", "logdiff", "--scale", "cell");
        assertThat(returns.getScaling().getShape()).containsExactly(TICKERS, 2);
        assertThat(agreement(returns)).isGreaterThan(0.9);
        assertThat(agreement(ask("run", prices))).isLessThan(0.2);
    }

    @Test
    void describeKeepsBothAndItsScalingServesNoOtherTransform() throws IOException {
        Path prices = table(
                "prices.csv",
                Stream.of(
                        "2024-01-01,A,1,10",
                        "2024-01-01,B,5,5",
                        "2024-01-02,A,2,30",
                        "2024-01-02,B,5,",
                        "2024-01-03,A,5,30",
                        "2024-01-03,B,9,8"));
        Path definition = folder.resolve("prices.json");
        Ran.tucket("describe", prices, "--transform", "diff", "--scale", "cell", "-o", definition)
                .ok();
        // B's close has no difference, so it takes the scaling of A's.
        assertThat(Files.readString(definition).replaceAll("\\s", ""))
                .contains(
                        "\"transform\":\"diff\"",
                        "{\"offset\":[2.0,10.0,2.0,10.0],\"scale\":[1.0,10.0,2.0,10.0],\"shape\":[2,2]}");

        Ran.tucket("describe", prices, "--definition", definition, "--transform", "log")
                .refused("is for the transform diff");
        Ran.tucket("describe", prices, "--transform", "sqrt").refused("none, log, diff or logdiff");
    }

    @Test
    @Tag("slow")
    void aFeedWithANewTickerAndAZeroIsCuredAsItsWarningsSay() throws IOException {
        List<String> rows = rows().stream()
                .map(row -> row.startsWith("2024-09-02,T03") ? "2024-09-02,T03,0,-1" : row)
                .filter(row -> !row.contains("T87") || row.compareTo("2024-07") > 0)
                .toList();
        Predicate<String> early = row -> row.compareTo("2024-07") < 0;
        Path history = folder.resolve("history");
        Ran.tucket(
                        "run",
                        table("n.csv", rows.stream().filter(early)),
                        "--history",
                        history,
                        "--transform",
                        "logdiff",
                        "--scale",
                        "cell")
                .ok();
        Path later = table("later.csv", rows.stream().filter(early.negate()));
        Ran.tucket("run", later, "--history", history, "--grow", "--transform", "log")
                .refused("transform from logdiff to log");
        assertThat(Ran.tucket("run", later, "--history", history, "--grow").ok().err())
                .contains(
                        "gains 'T87'",
                        "warning: network 'n' has 2 values of 0 or less",
                        "--output NEW --transform diff");

        Path cured = folder.resolve("cured");
        Ran.tucket("savepoint", "rewrite", history, "--output", cured, "--transform", "diff")
                .ok();
        Answer rebuilt = ask("savepoint", "query", cured);
        assertThat(rebuilt.getScaling())
                .isEqualTo(ask("run", table("all.csv", rows.stream()), "--transform", "diff", "--scale", "cell")
                        .getScaling());
        assertThat(agreement(rebuilt)).isGreaterThan(0.9);
        assertThat(Ran.tucket("savepoint", "inspect", cured).ok().out())
                .contains("\"transform\":\"diff\"")
                .doesNotContain("0 or less");
    }
}
