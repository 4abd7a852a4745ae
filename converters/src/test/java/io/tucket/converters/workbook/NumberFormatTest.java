package io.tucket.converters.workbook;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumberFormatTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            164 | yyyy\\-mm\\-dd\\ hh:mm | 46027.33333333 | 2026-01-05 08:00:00
            164 | [$-F800]dddd, mmmm dd, yyyy | 46027.9999999 | 2026-01-06
            164 | dd.mm.yyyy hh:mm:ss.000 | 46027.0000001157 | 2026-01-05 00:00:00.010
            164 | [$-409]h:mm AM/PM;@ | 0.75 | 18:00:00
            164 | h:mm | 1 | 24:00:00
            164 | h:mm | 46027.5 | 2026-01-05 12:00:00
            46 | [h]:mm:ss | 1.5 | 36:00:00
            31 | | 46027 | 2026-01-05
            14 | mm-dd-yy | 59 | 1900-02-28
            14 | mm-dd-yy | -999 | -999
            0 | | 46027 | 46027
            164 | General | 1.5 | 1.5
            164 | [Red]0.0 "days" | 1.5 | 1.5
            164 | 0.0 m | 1.5 | 1.5
            11 | 0.00E+00 | 1.5 | 1.5
            164 | 00000 | 42 | 00042
            """)
    void spells(int id, String code, double value, String expected) {
        NumberFormat format = NumberFormat.of(id, code);
        assertThat(format.isTime(value) ? format.time(value, false) : format.number(value))
                .isEqualTo(expected);
    }
}
