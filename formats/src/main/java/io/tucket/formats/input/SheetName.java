package io.tucket.formats.input;

/** The name of a sheet as an input, such as {@code city.xlsx[North]}. Excel allows no bracket in a sheet's own name. */
public record SheetName(String workbook, String sheet) {
    public static SheetName parse(String text) {
        int bracket = text.lastIndexOf('[');
        return new SheetName(text.substring(0, bracket), text.substring(bracket + 1, text.length() - 1));
    }

    public String text() {
        return workbook + "[" + sheet.replace('[', '(') + "]";
    }
}
