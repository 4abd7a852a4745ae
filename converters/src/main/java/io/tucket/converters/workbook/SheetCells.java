package io.tucket.converters.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.formats.input.CellWriter;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.Unpacking;
import io.tucket.formats.text.NumberText;
import io.tucket.protocol.Text;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** A sheet's cells as text. They wait in a scratch file, since only the last row settles the width and the decimal mark. */
final class SheetCells {
    private static final int END = -1;
    private static final Pattern ERROR = Pattern.compile("#[A-Z][A-Z/0_]*[!?]|#N/A|#GETTING_DATA");
    private static final Pattern MIDNIGHT = Pattern.compile("(?<=^\\d{4}-\\d\\d-\\d\\d)T00:00:00(\\.0+)?$");

    interface Rows {
        /** Takes a cell for each column of the sheet up to {@link SheetCells#endColumn}. A blank one is empty. */
        void row(int number, String[] cells) throws IOException;
    }

    int firstColumn = Integer.MAX_VALUE;
    int endColumn;

    private final Path path;
    private final boolean isFrom1904;
    private final Map<Integer, NumberFormat> formats = new HashMap<>();
    private final char mark;
    private long points;
    private long commas;
    private long formulas;
    private boolean hasSavedFormula;
    private @Nullable String unclearComma;

    SheetCells(InputFile file, Sheet sheet, boolean isFrom1904, Unpacking unpacking) throws IOException {
        this.isFrom1904 = isFrom1904;
        path = unpacking.newFile();
        try (Stream<Row> rows = sheet.openStream();
                DataOutputStream out = new DataOutputStream(new BufferedOutputStream(
                        unpacking.write(path, bytes -> unpacking.rowLimit().add(bytes, file, WorkbookCopy.ADVICE))))) {
            for (Iterator<Row> each = rows.iterator(); each.hasNext(); ) {
                write(each.next(), out);
            }
            out.writeInt(END);
        }
        Character given = unpacking.options().decimal();
        mark = requireNonNullElse(given, commas > points ? ',' : '.');
        if (given == null && points + commas == 0 && unclearComma != null) {
            unpacking.say(
                    "warning: in %s, the comma in the text %s is taken to group thousands; give --decimal , if it marks decimals"
                            .formatted(file.name(), Text.quote(unclearComma)));
        }
        // One formula may well give an empty text, but a program that cannot compute them leaves all empty.
        if (formulas > 0 && !hasSavedFormula) {
            unpacking.say(
                    "warning: in %s, %d formulas have no saved value, and are taken as missing; open and save the workbook in Excel or LibreOffice"
                            .formatted(file.name(), formulas));
        }
    }

    boolean isEmpty() {
        return endColumn == 0;
    }

    /** The mark of the numbers that are stored as text. The true numbers are written with it too. */
    char mark() {
        return mark;
    }

    private void write(Row row, DataOutputStream out) throws IOException {
        boolean started = false;
        for (Cell cell : row) {
            if (cell == null) {
                continue;
            }
            boolean isNumber = cell.getValue() instanceof BigDecimal number
                    && !format(cell).isTime(number.doubleValue());
            byte[] text = CellWriter.cell(text(cell));
            if (text.length > 0) {
                if (!started) {
                    out.writeInt(Math.max(1, row.getRowNum()));
                    started = true;
                }
                firstColumn = Math.min(firstColumn, cell.getColumnIndex());
                endColumn = Math.max(endColumn, cell.getColumnIndex() + 1);
                out.writeInt(cell.getColumnIndex());
                out.writeBoolean(isNumber);
                out.writeShort(text.length);
                out.write(text);
            }
        }
        if (started) {
            out.writeInt(END);
        }
    }

    private String text(Cell cell) {
        Object value = cell.getValue();
        if (cell.getFormula() != null) {
            formulas++;
            hasSavedFormula |= value != null;
        }
        if (value instanceof BigDecimal exact) {
            double number = exact.doubleValue();
            NumberFormat format = format(cell);
            return format.isTime(number) ? format.time(number, isFrom1904) : format.number(number);
        }
        if (value == null || cell.getType() == CellType.ERROR) {
            return "";
        }
        String text = value.toString().strip();
        if (cell.getType() == CellType.FORMULA) {
            // The library gives a formula's error, and a date in ISO form, as text.
            text = ERROR.matcher(text).matches() ? "" : MIDNIGHT.matcher(text).replaceFirst("");
        }
        countMarks(text);
        return text;
    }

    private NumberFormat format(Cell cell) {
        return formats.computeIfAbsent(
                requireNonNullElse(cell.getDataFormatId(), 0), id -> NumberFormat.of(id, cell.getDataFormatString()));
    }

    private void countMarks(String text) {
        boolean hasComma = text.indexOf(',') >= 0;
        if (hasComma || text.indexOf('.') >= 0) {
            boolean asPoint = !Double.isNaN(NumberText.POINT.parse(text));
            boolean asComma = !Double.isNaN(NumberText.COMMA.parse(text));
            points += asPoint && !asComma ? 1 : 0;
            commas += asComma && !asPoint ? 1 : 0;
            unclearComma = asPoint && asComma && hasComma ? text : unclearComma;
        }
    }

    /** Gives the rows that have a cell, and removes the scratch file. */
    void drain(Rows rows) throws IOException {
        String[] cells = new String[endColumn];
        try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(path)))) {
            for (int number = in.readInt(); number != END; number = in.readInt()) {
                Arrays.fill(cells, "");
                for (int column = in.readInt(); column != END; column = in.readInt()) {
                    boolean isNumber = in.readBoolean();
                    String text = new String(in.readNBytes(in.readUnsignedShort()), UTF_8);
                    cells[column] = isNumber ? text.replace('.', mark) : text;
                }
                rows.row(number, cells);
            }
        }
        Files.delete(path);
    }
}
