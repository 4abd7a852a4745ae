package io.tucket.converters.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeUnitsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hours since 1900-01-01 00:00:00.0 | gregorian | 1104517 | 2026-01-01 13:00:00
            hours since 1-1-1 00:00:0.0 | standard | 17067072 | 1948-01-01
            days since 0001-01-01 | proleptic_gregorian | 719162 | 1970-01-01
            days since 2000-01-01 | julian | 0 | 2000-01-14
            days since 2000-01-01 | noleap | 424 | 2001-03-01
            days since 2001-01-01 | all_leap | 60 | 2001-03-01
            days since 2000-01-01 | 360_day | 419 | 2001-02-30
            seconds since 1970-01-01T00:00:00Z | standard | -1 | 1969-12-31 23:59:59Z
            minutes since 2020-01-01 00:00:00 -6:00 | standard | 30 | 2020-01-01 06:30:00Z
            s since 2020-01-01 08:00 +0530 | standard | 0 | 2020-01-01 02:30:00Z
            Days since 2020-1-1 UTC | standard | 1 | 2020-01-02 00:00:00Z
            months since 1960-01-01 | 360_day | 13 | 1961-02-01
            nanoseconds since 1970-01-01 | standard | 1767225600123000000 | 2026-01-01 00:00:00.123
            """)
    void spells(String units, String calendar, long count, String expected) {
        assertThat(new TimeUnits(units, calendar, false).ofWhole(count)).isEqualTo(expected);
    }

    @Test
    void theNoiseOfAFloatIsRoundedAway() {
        float days = 9_000 + 1 / 24f;
        assertThat(new TimeUnits("days since 2000-01-01", "", true).of(days, Math.ulp(days)))
                .isEqualTo("2024-08-22 01:00:00Z");
    }

    @Test
    void unknownUnitsAndCalendarsAreRefused() {
        assertThatThrownBy(() -> new TimeUnits("fortnights since 2000-01-01", "", true))
                .hasMessageContaining("'fortnights since 2000-01-01' cannot be read");
        assertThatThrownBy(() -> new TimeUnits("days since 2000-01-01", "none", true))
                .hasMessageContaining("the calendar 'none'");
    }
}
