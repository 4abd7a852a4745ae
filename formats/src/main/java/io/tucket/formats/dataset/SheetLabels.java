package io.tucket.formats.dataset;

import static java.util.Objects.requireNonNull;

import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.SheetName;
import io.tucket.formats.table.TableOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Decides whether a sheet's label in the column {@code file} is its own name, its workbook's, or both. */
final class SheetLabels {
    private SheetLabels() {}

    /** The sheets come with their workbook's stem, which stays if the workbook has just one sheet of readings. */
    static List<OpenedFile> apply(List<OpenedFile> files, Map<OpenedFile, PartSample> samples, TableOptions options)
            throws IOException {
        List<OpenedFile> sheets = files.stream()
                .filter(each -> each.file().kind() == InputFile.Kind.SHEET)
                .toList();
        if (sheets.stream().map(each -> name(each).workbook()).distinct().count() == sheets.size()) {
            return files;
        }
        // Sheets for the same times are different stations, and so are workbooks for the same times.
        boolean byWorkbook = overlap(sheets, SheetName::sheet, samples);
        if (byWorkbook && !overlap(sheets, SheetName::workbook, samples)) {
            return files;
        }
        List<OpenedFile> labelled = new ArrayList<>();
        for (OpenedFile each : files) {
            InputFile file = each.file();
            labelled.add(
                    file.kind() == InputFile.Kind.SHEET
                            ? OpenedFile.of(
                                    file.named(
                                            file.name(),
                                            (byWorkbook ? file.stem() + " " : "")
                                                    + name(each).sheet()),
                                    options)
                            : each);
        }
        return labelled;
    }

    /** Whether two sheets that agree in this part of their names have rows for the same times. */
    private static boolean overlap(
            List<OpenedFile> sheets, Function<SheetName, String> part, Map<OpenedFile, PartSample> samples) {
        for (List<OpenedFile> group : sheets.stream()
                .collect(Collectors.groupingBy(each -> part.apply(name(each))))
                .values()) {
            for (int at = 1; at < group.size(); at++) {
                if (requireNonNull(samples.get(group.get(at - 1)))
                        .overlaps(requireNonNull(samples.get(group.get(at))))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static SheetName name(OpenedFile sheet) {
        return SheetName.parse(sheet.file().name());
    }
}
