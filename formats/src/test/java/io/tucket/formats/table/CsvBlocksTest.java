package io.tucket.formats.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.TextFile;
import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The splitter of plain lines must give what the CSV library gives. */
class CsvBlocksTest {
    private static final List<String> CELLS = List.of(
            "1",
            "2.5",
            "",
            "",
            "a",
            "b",
            "c",
            "#x",
            " 3 ",
            "\t",
            "\"q\"",
            "\"\"",
            "\"u,v\"",
            "\"w\"\"\"",
            " \"s\"",
            "y\"z",
            "é",
            "\u3000서울",
            "\" r \"");
    private static final List<String> NOT_PLAIN = List.of("\"m\nn\"", "\"m\r\n\"", "\"e\"f", "\"e\" ", "\"");
    private static final List<String> BREAKS = List.of("\n", "\n", "\r\n", "\r", "\n\n");

    @TempDir
    Path folder;

    private static String pick(List<String> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Lists the rows, the faults and the refusal. */
    private static List<String> listed(Table table, boolean byLibrary) throws IOException {
        List<String> found = new ArrayList<>();
        Table.Blocks list = block -> {
            for (int row = 0; row <= block.rows(); row++) {
                int at = row;
                block.faults.stream()
                        .filter(fault -> fault.row() == at)
                        .forEach(fault -> found.add(fault.line() + " " + fault.reason() + fault.detail()));
                if (row < block.rows()) {
                    found.add(block.lines[row] + " "
                            + IntStream.range(0, block.columns)
                                    .mapToObj(column -> block.text(at, column))
                                    .toList());
                }
            }
            return true;
        };
        try {
            if (byLibrary) {
                BlockWriter.write(table.columns().size(), list, table::read);
            } else {
                table.readBlocks(list);
            }
        } catch (BadInput e) {
            found.add(e.getMessage());
        }
        return found;
    }

    private List<String> readBothWays(String text, int linesAbove) throws IOException {
        Path file = Files.writeString(folder.resolve("t.csv"), text);
        List<String> names = List.of("a", "b", "c");
        Table table = new CsvTable(
                new TextFile(new InputFile("t.csv", file, InputFile.Kind.TEXT), UTF_8),
                ',',
                new Header(names, names, linesAbove, linesAbove + 1, names.size()));
        List<String> found = listed(table, false);
        assertThat(found).as(text).isEqualTo(listed(table, true));
        return found;
    }

    @Test
    void linesKeepTheirNumbersWhenTheLibraryTakesOver() throws IOException {
        assertThat(readBothWays("\uFEFFa \"title\ra,b,c\r\n1,\"x\"\"y\", 2 \n\n1,2\n3,\"p\nq\",4\na,b,c\n5,6,7,", 1))
                .containsExactly(
                        "3 [1, x\"y, 2]",
                        "5 the wrong number of cells2 cells under 3 columns",
                        "6 [3, p\nq, 4]",
                        "9 [5, 6, 7]");
    }

    @Test
    void randomLines() throws IOException {
        Random random = new Random(1);
        for (int trial = 0; trial < 1_500; trial++) {
            StringBuilder text = new StringBuilder("a,b,c");
            for (int line = 0; line < 8; line++) {
                text.append(pick(BREAKS, random));
                for (int cell = random.nextInt(4) == 0 ? random.nextInt(5) : 2; cell >= 0; cell--) {
                    text.append(pick(random.nextInt(60) == 0 ? NOT_PLAIN : CELLS, random))
                            .append(cell > 0 ? "," : "");
                }
            }
            readBothWays(text.toString(), 0);
        }
    }

    @Test
    void aLineBreakOrALongLineMayCrossTheEndOfABuffer() throws IOException {
        for (int shift = 0; shift < 7; shift++) {
            String text =
                    "a,b,c" + " ".repeat(shift) + "\r\n1,2,3".repeat(5_000) + "\r\n4," + "5".repeat(70_000) + ",6";
            assertThat(readBothWays(text, 0)).hasSize(5_001).last().asString().startsWith("5002 [4, 55");
        }
    }
}
