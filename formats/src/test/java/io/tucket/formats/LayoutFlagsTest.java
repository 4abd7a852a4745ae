package io.tucket.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.formats.output.NpzWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stations and hours as columns, flags, chosen rows and marks; and that a network keeps each for its later files. */
class LayoutFlagsTest {
    private static final String STATIONS = "time,item,A,B\n2022-05-16,NO2,1,2\n2022-05-16,O3,3,\n2022-05-17,NO2,5,6\n";
    private static final String VALIDITY = """
            site,time,Value,AggType,Validity
            A,2022-05-16 00:00,1.5,hour,1.0
            A,2022-05-16 00:00,7.5,day,1.0
            A,2022-05-16 01:00,0,hour,-1.0
            A,2022-05-16 02:00,2.5,hour,2.0
            A,2022-05-16 03:00,3.5,hour,1.0
            A,2022-05-16 04:00,4.5,hour,1.0
            A,2022-05-16 05:00,5.5,hour,1.0
            """;

    @TempDir
    Path folder;

    private static String numbered(String form, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(form::formatted).collect(Collectors.joining(","));
    }

    @Test
    void stationsAsColumns() throws IOException {
        assertThat(Read.of(folder, STATIONS).messages()).contains("give --features item");
        Read first = Read.of(folder, STATIONS, "features=item", "grow");
        assertThat(first.labels()).containsExactly(List.of("A", "B"), List.of("NO2", "O3"));
        assertThat(first.rows())
                .contains("2022-05-16T00:00:00Z [B] [2.0]", "2022-05-16T00:00:00Z [B] [NaN]")
                .hasSize(6);
        assertThat(Read.of(folder, STATIONS, "features=item", "by=station,item", "values=value")
                        .rows())
                .isEqualTo(first.rows());
        assertThat(first.then(folder, "time,item,C,A\n2022-05-18,O3,7,8\n").rows())
                .containsExactly("2022-05-18T00:00:00Z [A] [8.0]", "2022-05-18T00:00:00Z [C] [7.0]");
        assertThat(first.then(folder, "time,station,item,value\n2022-05-18,B,O3,9\n")
                        .rows())
                .containsExactly("2022-05-18T00:00:00Z [B] [9.0]");
        assertThatThrownBy(() -> Read.of(folder, STATIONS, "features=kind"))
                .hasMessageContaining("no column is named 'kind'");
    }

    @Test
    void hoursAsColumnsFollowTheLocalClock() throws IOException {
        String text = "date,site," + numbered("H%02d", 24) + "\n27/03/2022,A," + numbered("%d", 24) + "\n27/03/2022,B,"
                + numbered("%d.5", 24);
        assertThat(Read.of(folder, text).messages()).contains("give --time-columns H01..H24");
        Read first = Read.of(folder, text, "time-columns=H01..H24", "zone=Europe/Madrid");
        assertThat(first.rows())
                .hasSize(46)
                .contains(
                        "2022-03-26T23:00:00Z [] [1.0]",
                        "2022-03-27T01:00:00Z [] [4.0]",
                        "2022-03-27T21:00:00Z [] [24.5]");
        assertThat(first.definition().getStep()).isEqualTo("1h");
        assertThat(first.then(folder, text.replace("27/03", "01/04")).rows())
                .hasSize(48)
                .startsWith("2022-03-31T22:00:00Z [] [1.0]");
        assertThatThrownBy(() -> Read.of(folder, text, "time-columns=H01..H23")).hasMessageContaining("23 columns");
        assertThatThrownBy(() -> Read.of(folder, text, "time-columns=date"))
                .hasMessageContaining("name it with --time");
        assertThat(first.messages()).doesNotContain("not used");
    }

    @Test
    void otherPeriodsHavePartsToo() throws IOException {
        String days = "year,month," + numbered("D%d", 31) + "\n2022,2," + numbered("%d", 31) + "\n2022,3,"
                + numbered("%d", 31);
        assertThat(Read.of(folder, days).messages()).contains("give --time-columns D1..D31");
        assertThat(Read.of(folder, days, "time-columns=D1..D31").rows())
                .hasSize(59)
                .contains("2022-03-01T00:00:00Z [] [1.0]");
        String months = "Year,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n2021," + numbered("%d", 12) + "\n2022,"
                + numbered("%d", 12);
        assertThat(Read.of(folder, months).messages()).contains("give --time-columns Jan..Dec");
        assertThat(Read.of(folder, months, "time-columns=Jan..Dec").rows()).contains("2022-03-01T00:00:00Z [] [3.0]");
        assertThat(Read.of(folder, "time,q1,q2,q3,q4\n2022-05-16 07:00,1,2,3,4\n", "time-columns=q1..q4")
                        .rows())
                .endsWith("2022-05-16T07:45:00Z [] [4.0]");
    }

    @Test
    void eachValueMayHaveAFlag() throws IOException {
        String text = "time,no2,o3,o3_qc,no2_qc\n2022-05-16,1,2,ok,bad\n2022-05-17,3,4,bad,Est\n";
        assertThat(Read.of(folder, text).messages()).contains("--flag-columns");
        Read first = Read.of(folder, text, "flag-columns=o3_qc,no2_qc=ok,est");
        assertThat(first.rows())
                .containsExactly("2022-05-16T00:00:00Z [] [NaN, 2.0]", "2022-05-17T00:00:00Z [] [3.0, NaN]");
        assertThat(first.then(folder, text).rows()).isEqualTo(first.rows());
        assertThat(Read.of(folder, "time,a,F1,b,F2\n2022-05-16,1,N,2,V\n2022-05-17,1,V,2,V\n", "flag-columns=F1..F2=V")
                        .rows()
                        .get(0))
                .endsWith("[NaN, 2.0]");
        assertThatThrownBy(() -> Read.of(folder, "time,a,b,F\n2022-05-16,1,2,V\n", "flag-columns=F=V"))
                .hasMessageContaining("use --where");
    }

    @Test
    void invalidRowsAndDailyMeansAreLeftOutOnRequest() throws IOException {
        assertThat(Read.of(folder, VALIDITY).messages()).contains("--where Validity=1.0", "--where AggType=hour");
        Read first = Read.of(folder, VALIDITY, "where=Validity=1,2,AggType=hour");
        assertThat(first.rows())
                .hasSize(5)
                .startsWith("2022-05-16T00:00:00Z [] [1.5]", "2022-05-16T02:00:00Z [] [2.5]");
        assertThat(first.messages())
                .contains("0 skipped", "--where leaves out: 2")
                .doesNotContain("warning");
        assertThat(first.then(folder, VALIDITY).rows()).isEqualTo(first.rows());
        assertThat(first.then(folder, "site,time,Value\nA,2022-05-17,1\n").rows())
                .hasSize(1);
        assertThat(first.then(folder, VALIDITY, "where=Validity=2").definition())
                .isEqualTo(first.definition());
        assertThatThrownBy(() -> Read.of(folder, VALIDITY, "where=Validity=yes"))
                .hasMessageContaining("no row that --where");
        assertThatThrownBy(() -> Read.of(folder, VALIDITY, "where=Validity")).hasMessageContaining("COL=V");
    }

    @Test
    void aColumnThatChoosesRowsIsNoFeature() throws IOException {
        assertThat(Read.of(folder, "time,ok,a,b\n2022-05-16,1,2,3\n2022-05-17,0,4,5\n", "where=ok=1")
                        .rows())
                .containsExactly("2022-05-16T00:00:00Z [] [2.0, 3.0]");
    }

    @Test
    void anArrayTakesMarksAndSaysThatItHasNoColumns() throws IOException {
        byte[] header = NpzWriter.header("|u1", List.of(1, 2, 2));
        byte[] array = ByteBuffer.allocate(header.length + 4)
                .put(header)
                .put(new byte[] {99, 99, 1, 2})
                .array();
        assertThat(Read.of(folder, array, "missing=1=99").rows()).containsExactly("[99.0, NaN, 1.0, 2.0]");
        assertThat(Read.of(folder, array, "where=a=1").messages()).contains("warning: this input is no table");
    }

    @Test
    void aMarkMayBeForOneFeature() throws IOException {
        String wide = "time,dir,\"speed, m/s\"\n2022-05-16,99,99\n2022-05-17,300,2\n2022-05-18,200,3\n";
        assertThat(Read.of(folder, wide).messages()).contains("give --missing 'speed, m/s=99'");
        assertThat(Read.of(folder, wide, "missing=speed, m/s=99").rows().get(0)).endsWith("[99.0, NaN]");
        assertThat(Read.of(folder, wide, "missing=sped=99").messages()).contains("marks nothing");
        assertThat(Read.of(folder, "time,parameter,value\n2022-05-16,a,99\n2022-05-16,b,99\n", "missing=b=99")
                        .rows())
                .containsExactly("2022-05-16T00:00:00Z [] [99.0]", "2022-05-16T00:00:00Z [] [NaN]");
        assertThat(Read.of(folder, "{\"time\": 0, \"values\": {\"a\": 99, \"b\": 99}}", "missing=b=99")
                        .rows()
                        .get(0))
                .endsWith("[99.0, NaN]");
    }
}
