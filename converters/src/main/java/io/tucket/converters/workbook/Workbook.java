package io.tucket.converters.workbook;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.tucket.converters.archive.ZipReader;
import io.tucket.converters.cells.CellText;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.SheetName;
import io.tucket.formats.input.Unpacking;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** Writes each sheet of a workbook as CSV, with a line for each row, so that its header is found as a CSV file's is. */
public final class Workbook {
    private final Unpacking unpacking;
    private final char separator;
    private long lines;

    private Workbook(Unpacking unpacking) {
        this.unpacking = unpacking;
        separator = requireNonNullElse(unpacking.options().separator(), '\t');
    }

    public static void convert(InputFile file, ZipReader zip, Unpacking unpacking) throws IOException {
        WorkbookCopy copy = new WorkbookCopy(file, zip, unpacking);
        int before = unpacking.count();
        try (ReadableWorkbook book =
                new ReadableWorkbook(copy.path.toFile(), new ReadingOptions(copy.hasStyles, true))) {
            for (Sheet sheet : choose(file, book.getSheets().toList(), unpacking)) {
                InputFile part = file.named(new SheetName(file.name(), sheet.getName()).text(), file.stem());
                SheetCells cells = new SheetCells(part, sheet, book.isDate1904(), unpacking);
                if (!cells.isEmpty()) {
                    new Workbook(unpacking).write(part, cells, new MergedCells(copy.merged(sheet.getId())));
                }
            }
        } catch (BadInput | Unpacking.ScratchFailure e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new BadInput(
                    file.name() + ": this Excel workbook is damaged; open and save it again, or " + WorkbookCopy.ADVICE,
                    e);
        }
        Files.delete(copy.path);
        if (unpacking.count() == before && file.isPart()) {
            unpacking.say("warning: left out " + file.name() + ": its sheets are empty");
        } else if (unpacking.count() == before) {
            throw file.refusal("the sheets of this workbook are empty");
        }
    }

    private static List<Sheet> choose(InputFile file, List<Sheet> all, Unpacking unpacking) {
        List<String> names = all.stream().map(Sheet::getName).toList();
        List<String> wanted = unpacking.options().sheets();
        for (String name : wanted) {
            if (Names.find(names, name) < 0) {
                throw file.refusal("no sheet is named %s, as --sheet asks; the sheets are %s"
                        .formatted(Text.quote(name), CellText.quoted(names)));
            }
        }
        if (!wanted.isEmpty()) {
            return wanted.stream()
                    .map(name -> all.get(Names.find(names, name)))
                    .distinct()
                    .toList();
        }
        List<Sheet> hidden = all.stream()
                .filter(sheet -> sheet.getVisibility() != SheetVisibility.VISIBLE
                        && !unpacking.options().allParts())
                .toList();
        hidden.forEach(sheet -> unpacking.say("warning: left out %s: it is hidden; --sheet %s reads it"
                .formatted(new SheetName(file.name(), sheet.getName()).text(), Account.shellWord(sheet.getName()))));
        return all.stream().filter(sheet -> !hidden.contains(sheet)).toList();
    }

    private void write(InputFile part, SheetCells cells, MergedCells merged) throws IOException {
        Path path = unpacking.newFile();
        try (Writer out = new BufferedWriter(new OutputStreamWriter(
                unpacking.write(path, bytes -> unpacking.rowLimit().add(bytes, part, WorkbookCopy.ADVICE)), UTF_8))) {
            cells.drain((number, row) -> {
                for (lines++; lines < number; lines++) {
                    out.write('\n');
                }
                merged.fill(number - 1, row);
                for (int column = cells.firstColumn; column < row.length; column++) {
                    out.write(quoted(row[column]));
                    out.write(column + 1 < row.length ? separator : '\n');
                }
            });
        }
        unpacking.add(part.converted(path, InputFile.Kind.SHEET, InputFile.Conversion.withMark(cells.mark())));
    }

    private String quoted(String cell) {
        return cell.indexOf('"') < 0 && cell.indexOf(separator) < 0 ? cell : '"' + cell.replace("\"", "\"\"") + '"';
    }
}
