package io.tucket.formats.table;

import io.tucket.formats.text.Labels;
import io.tucket.formats.text.NumberText;
import java.util.BitSet;
import java.util.List;

/** Tests cells against the texts that a flag lists. Case does not matter, and 1.0 is 1. It is not thread-safe. */
final class CellChoice {
    private static final int MOST_REMEMBERED = 1 << 16;

    private final List<String> wanted;
    private final DistinctTexts seen = new DistinctTexts();
    private final BitSet chosen = new BitSet();

    CellChoice(List<String> wanted) {
        this.wanted = wanted;
    }

    boolean has(CellBlock block, int row, int column) {
        int from = block.bounds[row * block.columns + column];
        int to = block.bounds[row * block.columns + column + 1];
        int number = seen.find(block.bytes, from, to);
        if (number >= 0) {
            return chosen.get(number);
        }
        boolean has = has(block.text(row, column));
        if (seen.size() < MOST_REMEMBERED) {
            chosen.set(seen.add(block.bytes, from, to), has);
        }
        return has;
    }

    private boolean has(String cell) {
        String text = Labels.normal(cell).replaceFirst("^(-?\\d+)[.,]0+$", "$1");
        return wanted.stream()
                .map(Labels::normal)
                .anyMatch(each -> each.equalsIgnoreCase(cell)
                        || each.equalsIgnoreCase(text)
                        || (each.contains(".") && NumberText.POINT.parse(each) == NumberText.POINT.parse(text)));
    }
}
