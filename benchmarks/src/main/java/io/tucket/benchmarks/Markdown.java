package io.tucket.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A table of figures. */
final class Markdown {
    private final StringBuilder text = new StringBuilder();

    Markdown(String... header) {
        row((Object[]) header);
        text.append("|---".repeat(header.length)).append("|\n");
    }

    /** Fractions keep three significant digits. */
    Markdown row(Object... cells) {
        text.append(Stream.of(cells)
                .map(cell -> cell instanceof Double number ? round(number) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |\n")));
        return this;
    }

    static String round(double number) {
        return new DecimalFormat("#,##0.###", DecimalFormatSymbols.getInstance(Locale.ROOT))
                .format(new BigDecimal(number, new MathContext(3)));
    }

    static double percentile(List<Double> values, double share) {
        return values.stream().sorted().toList().get((int) Math.ceil(share * values.size()) - 1);
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
