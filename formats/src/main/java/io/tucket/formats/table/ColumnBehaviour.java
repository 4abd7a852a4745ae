package io.tucket.formats.table;

import io.tucket.formats.text.DayNumbers;
import io.tucket.formats.text.NameHints;
import io.tucket.formats.text.Names;
import io.tucket.formats.text.NumberText;
import io.tucket.formats.text.Units;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Judges whether a column holds readings, by its name and by how its numbers behave.
 *
 * @param head the first rows of each table, in their order
 * @param series the columns that together say which station a row is from
 */
record ColumnBehaviour(Tables tables, Sample sample, Sample head, List<Integer> series) {
    private static final int MOST_FLAGS = 16;

    /** In fewer rows, a reading may stand still or rise evenly by chance. */
    private static final int LEAST_ROWS = 6;

    private static final int LEAST_REPEATS = 3;

    enum Verdict {
        READINGS(""),
        /** Its name and its cells agree that it is no reading. */
        OTHER(""),
        COUNTER("counts up with the rows"),
        CONSTANT("does not change within a station"),
        NAMED_AS_ID("is named like an id"),
        PADDED("has leading zeros, and does not change"),
        FEW_NUMBERS("has mostly cells that are no plain numbers"),
        BESIDE_VALUE("stands beside a column that is named as the value"),
        EMPTY("has no value in this input");

        /** Why a column that looks like readings is left out. */
        final String reason;

        Verdict(String reason) {
            this.reason = reason;
        }

        boolean holdsCodes() {
            return this == COUNTER || this == CONSTANT;
        }
    }

    /** Whether most cells are numbers, which may have a unit or a code after them. */
    static boolean holdsNumbers(Sample sample, int column) {
        return sample.mostly(column, NumberText::isNumber)
                || sample.share(
                                column,
                                cell -> NumberText.isNumber(cell)
                                        || Units.split(cell).isPresent()
                                        || CellSpelling.hasCode(cell))
                        > 0.5;
    }

    static boolean isPadded(String cell) {
        return cell.length() > 1 && cell.charAt(0) == '0' && cell.chars().allMatch(Character::isDigit);
    }

    static boolean hasFraction(String cell) {
        double number = number(cell);
        return Double.isFinite(number) && number != Math.rint(number);
    }

    private static double number(String cell) {
        double number = NumberText.POINT.parse(cell);
        return Double.isNaN(number) ? NumberText.COMMA.parse(cell) : number;
    }

    /** The verdict on each column. A reading may stand still or count up if no other shows that this is unusual. */
    List<Verdict> judge(List<Integer> columns) {
        List<Verdict> verdicts =
                new ArrayList<>(columns.stream().map(this::judge).toList());
        for (int at = 0; at < columns.size(); at++) {
            if (verdicts.get(at) == Verdict.OTHER && isBlankBesideReadings(columns, verdicts, at)) {
                verdicts.set(at, Verdict.EMPTY);
            }
        }
        if (verdicts.stream().noneMatch(Verdict::holdsCodes)) {
            return verdicts;
        }
        for (int at = 0; at < columns.size(); at++) {
            if (verdicts.get(at) == Verdict.READINGS
                    && sample.varies(series, columns.get(at))
                    && evenStep(columns.get(at)) == 0) {
                return verdicts;
            }
        }
        return verdicts.stream()
                .map(verdict -> verdict.holdsCodes() ? Verdict.READINGS : verdict)
                .toList();
    }

    private boolean isBlankBesideReadings(List<Integer> columns, List<Verdict> verdicts, int at) {
        int column = columns.get(at);
        return IntStream.of(columns.indexOf(column - 1), columns.indexOf(column + 1))
                        .anyMatch(beside -> beside >= 0 && verdicts.get(beside) == Verdict.READINGS)
                && !sample.any(column, cell -> !cell.isEmpty())
                && !RowWarnings.mayQualifyRows(tables.columns.get(column))
                && !tables.columns.get(column).matches("(?i)column\\d+|.*(comment|note|remark).*");
    }

    private Verdict judge(int column) {
        String name = tables.columns.get(column);
        if (Names.isLatitude(name) || Names.isLongitude(name) || holdsTimes(name, column)) {
            return Verdict.OTHER;
        }
        if (!holdsNumbers(sample, column)) {
            return withoutNumbers(name, column);
        }
        if (Names.isValue(name)) {
            return Verdict.READINGS;
        }
        boolean varies = sample.varies(series, column);
        int bracket = name.indexOf(" (");
        String bare = bracket > 0 ? name.substring(0, bracket) : name;
        if (Names.isIdentifier(bare)) {
            return namedAsId(bare, column, varies);
        }
        if (isNamedAsOther(name, column, varies)) {
            return Verdict.OTHER;
        }
        if (NameHints.isQuantity(name)) {
            return Verdict.READINGS;
        }
        return varies ? (counts(name, column) ? Verdict.COUNTER : Verdict.READINGS) : unchanging(column);
    }

    private boolean holdsTimes(String name, int column) {
        return Names.isTime(name)
                && (TimeFinder.holdsTimes(sample, column) || sample.mostly(column, DayNumbers::isDayNumber));
    }

    private Verdict withoutNumbers(String name, int column) {
        if (Names.isIdentifier(name) || NameHints.isFlag(name) || NameHints.isPeriod(name) || NameHints.isUnit(name)) {
            return Verdict.OTHER;
        }
        if (sample.texts(column).isEmpty()) {
            return NameHints.isQuantity(name) || sample.any(column, cell -> !cell.isEmpty())
                    ? Verdict.EMPTY
                    : Verdict.OTHER;
        }
        boolean looksNumeric = sample.share(column, ColumnBehaviour::startsWithNumber) > 0
                && !TimeFinder.holdsTimes(sample, column)
                && (NameHints.isQuantity(name) || sample.varies(series, column));
        return looksNumeric ? Verdict.FEW_NUMBERS : Verdict.OTHER;
    }

    static boolean startsWithNumber(String cell) {
        int at = 0;
        while (at < cell.length() && "<>=+-−.$€£ ".indexOf(cell.charAt(at)) >= 0) {
            at++;
        }
        return at < cell.length() && Character.isDigit(cell.charAt(at)) && cell.indexOf(':') < 0;
    }

    private Verdict namedAsId(String name, int column, boolean varies) {
        if (NameHints.isMeasuredIndex(name)
                || (varies && !Names.isPlace(name) && (!isWhole(column) || isCounted(name)))) {
            return Verdict.READINGS;
        }
        boolean isDoubtful =
                varies && !Names.isCounter(name) && !Names.key(name).endsWith("id") && !counts(name, column);
        return isDoubtful ? Verdict.NAMED_AS_ID : Verdict.OTHER;
    }

    private static boolean isCounted(String name) {
        return NameHints.isQuantity(name) && name.matches("(?i).*(number|num)");
    }

    private boolean isNamedAsOther(String name, int column, boolean varies) {
        if (NameHints.isSiteFact(name) && !varies && !NameHints.isQuantity(name)) {
            return true;
        }
        long distinct = sample.distinct(List.of(column));
        return (NameHints.isCalendar(name)
                        || Names.isPlace(name)
                        || (Names.isFeature(name) && !varies)
                        || (NameHints.isFlag(name) && distinct <= MOST_FLAGS)
                        || NameHints.isRowCounter(name))
                && isWhole(column);
    }

    private boolean isWhole(int column) {
        return !sample.any(column, ColumnBehaviour::hasFraction);
    }

    /** Rain may be 0 and completeness 100 for a long time, and a dead sensor gives its mark, so those are no codes. */
    private Verdict unchanging(int column) {
        List<String> texts = sample.texts(column);
        boolean isUsual = texts.stream().allMatch(cell -> cell.matches("(0+|1|100|-?9{2,})([.,][09]+)?"));
        if (isUsual) {
            return Verdict.READINGS;
        }
        if (texts.stream().anyMatch(ColumnBehaviour::isPadded)) {
            return Verdict.PADDED;
        }
        // One value for all stations is a code only if it is as long as codes are.
        Sample filled = sample.labelled(column);
        long repeats = filled.size() - filled.distinct(series);
        boolean isSure = texts.size() > 1
                ? repeats >= LEAST_REPEATS
                : repeats >= LEAST_ROWS && texts.get(0).matches("\\d{3,}");
        return isSure ? Verdict.CONSTANT : Verdict.READINGS;
    }

    /** Whether it numbers the rows of the file or of each station, in any order, or counts the time since a start. */
    private boolean counts(String name, int column) {
        if (sample.size() < LEAST_ROWS || !isWhole(column)) {
            return false;
        }
        double step = Math.abs(evenStep(column));
        if (step == 1 || (step > 0 && Names.isTime(name)) || Math.abs(evenStep(column, List.of())) == 1) {
            return true;
        }
        List<String> texts = sample.texts(column);
        double[] numbers = texts.size() < sample.size()
                ? new double[0]
                : texts.stream().mapToDouble(ColumnBehaviour::number).sorted().toArray();
        return numbers.length > 2 * LEAST_ROWS && numbers[numbers.length - 1] - numbers[0] == numbers.length - 1;
    }

    private double evenStep(int column) {
        return evenStep(column, series);
    }

    /** The change that nine rows in ten have since the last one with the same key; 0 if there is none. */
    private double evenStep(int column, List<Integer> key) {
        int[] groups = head.groupOfEachRow(key);
        double[] last = new double[head.size()];
        Arrays.fill(last, Double.NaN);
        double[] steps = new double[head.size()];
        int count = 0;
        for (int row = 0; row < groups.length; row++) {
            double number = number(head.text(row, column));
            steps[count] = number - last[groups[row]];
            count += Double.isNaN(steps[count]) ? 0 : 1;
            last[groups[row]] = number;
        }
        Arrays.sort(steps, 0, count);
        return count > 1 && steps[count / 20] == steps[count - 1 - count / 20] ? steps[count / 2] : 0;
    }
}
