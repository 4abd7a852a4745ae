package io.tucket.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Definition;
import io.tucket.avro.Reading;
import io.tucket.formats.json.Json;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Small files in the layouts of real exports, with made-up values. */
class LayoutsTest {
    @TempDir
    Path folder;

    @Test
    void semicolonsDecimalCommasAndASentinel() throws IOException {
        String text = "Date;Time;CO(GT);T;;\n12/03/2004;23.00.00;2,6;-200;;\n13/03/2004;00.00.00;2;13,5;;\n;;;;;\n";
        assertThat(Read.of(folder, text).messages())
                .contains("--missing -200", "--decimal ,", "--date-order dmy", "--time Date,Time");
        assertThat(Read.of(folder, text, "missing=-200").rows())
                .containsExactly("2004-03-12T23:00:00Z [] [2.6, NaN]", "2004-03-13T00:00:00Z [] [2.0, 13.5]");
    }

    @Test
    void monthFirstWithLeadingZerosAndRepeatedKeys() throws IOException {
        Read read = Read.of(folder, """
                "Date","Site ID","POC","Mean","Site Name"
                "01/13/2019","007","1","10","East, Upper"
                "01/13/2019","007","2","20","East, Upper"
                "01/14/2019","012","1","30","West"
                """, "by=site id", "values=MEAN");
        assertThat(read.definition().getModes().get(0).getLabels()).containsExactly("007", "012");
        assertThat(read.definition().getScaling().getOffset()).containsExactly(15.0, 30.0);
        assertThat(read.definition().getStep()).isEqualTo("1d");
        assertThat(read.messages()).contains("averaged with another in their cell and step: 1");
    }

    @Test
    void annotationRowsAndALongLayout() throws IOException {
        Read read = Read.of(folder, """
                #group,FALSE,FALSE,TRUE,FALSE,FALSE,TRUE
                #datatype,string,long,dateTime:RFC3339,dateTime:RFC3339,double,string
                ,result,table,_start,_time,_value,_field
                ,,0,2025-05-08T10:00:00.5Z,2025-05-08T12:17:00Z,2.5,co2
                ,,0,2025-05-08T10:00:00.5Z,2025-05-08T12:18:00Z,3,co2

                ,result,table,_start,_time,_value,_field
                ,,1,2025-05-08T10:00:00.5Z,2025-05-08T12:17:00Z,40,rh
                """);
        assertThat(read.messages()).contains("--time _time --by _field --values _value", "--skip-rows 2", "--step 1m");
        assertThat(read.rows())
                .containsExactly(
                        "2025-05-08T12:17:00Z [] [2.5]",
                        "2025-05-08T12:17:00Z [] [40.0]",
                        "2025-05-08T12:18:00Z [] [3.0]");
    }

    @Test
    void epochSecondsOutOfOrderSplitIntoNetworks() throws IOException {
        Read read = Read.of(
                folder,
                "id,time_stamp,a,b\n1,1663803600,3,4\n2,1663803000,5,6\n1,1663803000,1,2\n",
                "network-column=id");
        assertThat(read.definitions()).extracting(Definition::getNetwork).containsExactly("1", "2");
        assertThat(read.definition().getStep()).isEqualTo("10m");
        assertThat(read.rows().get(0)).isEqualTo("2022-09-21T23:30:00Z [] [1.0, 2.0]");
    }

    @Test
    void aLegacyEncodingIsAskedFor() throws IOException {
        byte[] text = "날짜,측정소,오존,먼지\n20190101,강남구,0.01,\n20190101,종로구,0.02,3\n20190102,강남구,0.03,4\n"
                .getBytes(Charset.forName("ms949"));
        assertThatThrownBy(() -> Read.of(folder, text)).hasMessageContaining("--encoding");
        assertThat(Read.of(folder, text, "encoding=ms949").rows()).startsWith("2019-01-01T00:00:00Z [강남구] [0.01, NaN]");
    }

    @Test
    void clockChangesAreReportedAndDaysFollowTheCalendar() throws IOException {
        Read hours = Read.of(
                folder,
                "t,a,b\n2021-10-31 01:00,1,1\n2021-10-31 02:00,2,2\n2021-10-31 02:00,4,4\n2021-10-31 03:00,5,5\n",
                "zone=Europe/Berlin");
        assertThat(hours.messages()).contains("clock change", "3 slices");
        Read days = Read.of(folder, "t,a,b\n2021-03-27,1,1\n2021-03-28,2,2\n2021-03-29,4,4\n", "zone=Europe/Berlin");
        assertThat(days.definition().getStep()).isEqualTo("1d");
        assertThat(days.rows()).endsWith("2021-03-28T22:00:00Z [] [4.0, 4.0]");
    }

    @Test
    void unreadableCellsAndRowsAreNamed() throws IOException {
        Read read = Read.of(
                folder, "time,a,b\n2021-01-01,1,oops\nsoon,2,2\n2021-01-03,3\n2021-01-04,4,NA\n2021-01-05,5,5\n");
        assertThat(read.messages())
                .contains(
                        "line 2, column 'b': 'oops'",
                        "line 3, column 'time'",
                        "line 4: 2 cells",
                        "5 read, 3 usable, 0 repeated, 2 skipped, 0 refused");
    }

    @Test
    void whatTheFileCannotSettleIsRefusedWithItsFlag() throws IOException {
        String dates = "date,a,b\n01/02/2020,1,2\n01/03/2020,1,2\n";
        assertThatThrownBy(() -> Read.of(folder, dates)).hasMessageContaining("--date-order");
        assertThat(Read.of(folder, dates, "order=DMY").definition().getStep()).isEqualTo("1mo");
        assertThatThrownBy(() -> Read.of(folder, "date;a;b\n2020-01-01;1,234;2\n"))
                .hasMessageContaining("--decimal");
    }

    @Test
    void recordsInJsonLinesAndAvroAgree() throws IOException {
        Reading reading = new Reading("n", 0L, List.of("007"), Map.of("x", 1.5));
        ByteArrayOutputStream avro = new ByteArrayOutputStream();
        try (DataFileWriter<Reading> out =
                new DataFileWriter<>(new SpecificDatumWriter<>(Reading.class)).create(Reading.getClassSchema(), avro)) {
            out.append(reading);
        }
        assertThat(Read.of(folder, avro.toByteArray()).rows())
                .isEqualTo(Read.of(folder, Json.bytes(reading)).rows())
                .containsExactly("1970-01-01T00:00:00Z [007] [1.5]");
        assertThatThrownBy(() -> Read.of(folder, Arrays.copyOf(avro.toByteArray(), avro.size() - 20)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Avro file");
    }
}
