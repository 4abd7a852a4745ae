package io.tucket.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Definition;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a network's first file settled holds for its later files, and for no other network. */
class LaterFilesTest {
    private static final String NORTH = """
            time,station,a,b
            2026-01-01,north,1,2
            2026-01-02,north,3,4
            2026-01-03,north,5,6
            """;
    private static final String SOUTH = NORTH.replace("north", "south");
    private static final String BOTH = NORTH + SOUTH.substring(SOUTH.indexOf('\n') + 1);

    @TempDir
    Path folder;

    @Test
    void aPlainFileSettlesNothing() throws IOException {
        assertThat(Read.of(folder, BOTH, "time=time", "order=DMY").definition().getFiles())
                .isNull();
    }

    @Test
    void theDateOrderStaysWithItsNetwork() throws IOException {
        Read first = Read.of(folder, "date,a,b\n31/01/2026,1,2\n");
        String unclear = "date,a,b\n01/02/2026,1,2\n";
        assertThat(first.then(folder, unclear).rows()).containsExactly("2026-02-01T00:00:00Z [] [1.0, 2.0]");
        assertThatThrownBy(() -> first.then(folder, unclear, "network=other")).hasMessageContaining("--date-order");

        Read flagged = first.then(folder, unclear, "order=MDY");
        assertThat(flagged.rows()).containsExactly("2026-01-02T00:00:00Z [] [1.0, 2.0]");
        Read shown = first.then(folder, "date,a,b\n02/13/2026,1,2\n");
        assertThat(shown.rows()).containsExactly("2026-02-13T00:00:00Z [] [1.0, 2.0]");
        assertThat(shown.messages()).contains("these dates are mdy, and those of network 'n' are dmy");
        assertThat(List.of(flagged.definition(), shown.definition())).containsOnly(first.definition());
    }

    @Test
    void theDecimalMarkStays() throws IOException {
        Read first = Read.of(folder, "date;a;b\n2026-01-01;1,5;2\n");
        assertThat(first.then(folder, "date;a;b\n2026-01-02;1,234;2\n").rows().get(0))
                .endsWith("[1.234, 2.0]");
        assertThat(first.then(folder, "date;a;b\n2026-01-02;1.234;2\n").rows().get(0))
                .endsWith("[1234.0, 2.0]");
        assertThat(first.then(folder, "date,a,b\n2026-01-02,1.234,2\n").rows().get(0))
                .endsWith("[1.234, 2.0]");
    }

    @Test
    void marksForNoDataAddUp() throws IOException {
        Read second = Read.of(folder, NORTH, "missing=1").then(folder, NORTH, "missing=2");
        Read third = second.then(folder, NORTH);
        assertThat(third.rows().get(0)).endsWith("[NaN, NaN]");
        assertThat(third.messages()).contains("--missing 1,2");
        assertThat(second.then(folder, "{\"time\": 0, \"values\": {\"a\": 2}}")
                        .rows()
                        .get(0))
                .endsWith("[NaN]");
        assertThat(second.then(folder, NORTH, "network=other").rows().get(0)).endsWith("[1.0, 2.0]");
    }

    @Test
    void theTimeColumnStays() throws IOException {
        Read first = Read.of(folder, "exported,time,a,b\n2026-01-09,2026-01-01,1,2\n2026-01-09,2026-01-02,1,2\n");
        assertThat(first.then(folder, "exported,time,a,b\n2026-01-10,2026-01-03,1,2\n")
                        .rows()
                        .get(0))
                .startsWith("2026-01-03");
    }

    @Test
    void filesStayStations() throws IOException {
        String text = "time,a,b\n2026-01-01,1,2\n";
        Read first = Read.after(folder, List.of(), List.of(text, text), "by=file");
        assertThat(first.then(folder, text).rows()).containsExactly("2026-01-01T00:00:00Z [input] [1.0, 2.0]");
        assertThat(Read.after(folder, Read.of(folder, text).definitions(), List.of(text, text.replace("1,2", "3,4")))
                        .messages())
                .contains("warning: several files have rows for the same times");
    }

    @Test
    void aSingleSiteRefusesOtherStations() throws IOException {
        Read first = Read.of(folder, NORTH);
        assertThat(first.labels()).containsExactly(List.of("a", "b"));
        Read both = first.then(folder, BOTH);
        assertThat(both.rows()).isEqualTo(first.rows());
        assertThat(both.messages()).contains("'south', where network 'n' has 'north'", "3 refused");
        assertThatThrownBy(() -> first.then(folder, SOUTH, "grow"))
                .hasMessageContainingAll("another --network", "a new history with --grow");
        assertThat(first.then(folder, SOUTH, "network=other").rows()).hasSize(3);
        assertThat(first.then(folder, BOTH, "by=none").messages()).contains("since --by leaves it out: 3", "0 refused");
    }

    @Test
    void aSingleSiteThatDoesNotKnowItsStationRefusesSeveral() throws IOException {
        Read first = Read.of(folder, "time,a,b\n2025-12-30,1,2\n");
        for (String column : List.of("station", "Messstelle")) {
            String both = BOTH.replace("station", column);
            assertThatThrownBy(() -> first.then(folder, both))
                    .hasMessageContainingAll("'" + column + "' tells its rows apart", "--by none");
            assertThat(first.then(folder, both, "by=none").then(folder, both).messages())
                    .contains("0 refused");
        }
    }

    @Test
    void aStationColumnOfUnknownNameIsWarnedOf() throws IOException {
        Read first = Read.of(folder, NORTH.replace("station", "Messstelle"));
        assertThat(first.then(folder, SOUTH.replace("station", "Messstelle")).messages())
                .contains("warning: the column 'Messstelle' has 'south' here, and had 'north'");
        assertThat(first.then(folder, NORTH.replace("station", "Messstelle")).messages())
                .doesNotContain("warning");
    }

    @Test
    void withGrowOneStationIsAMode() throws IOException {
        Read first = Read.of(folder, NORTH, "grow");
        assertThat(first.labels()).containsExactly(List.of("north"), List.of("a", "b"));
        assertThat(first.then(folder, SOUTH).labels().get(0)).containsExactly("north", "south");
    }

    @Test
    void theStationsOfAFirstHourAreNotAveraged() throws IOException {
        assertThat(Read.of(folder, "time,Ort,a,b\n2026-01-01,x,1,2\n2026-01-01,y,1,2\n2026-01-01,z,1,2\n")
                        .labels()
                        .get(0))
                .containsExactly("x", "y", "z");
    }

    @Test
    void oneQuantityIsNotAveragedWithAnother() throws IOException {
        String pm10 = "time,station,parameter,value\n2026-01-01,north,PM10,1\n2026-01-01,south,PM10,2\n";
        assertThatThrownBy(() -> Read.of(folder, pm10).then(folder, pm10.replace("PM10", "NO2")))
                .hasMessageContaining("another 'parameter'");
        String named = "time,station,PM10\n2026-01-01,north,1\n2026-01-01,south,2\n";
        assertThatThrownBy(() -> Read.of(folder, named).then(folder, named.replace("PM10", "NO2")))
                .hasMessageContaining("give --values NO2 if that is the same quantity");
    }

    @Test
    void eachNetworkOfATableIsReadUnderItsOwnDefinition() throws IOException {
        String header = "net,time,station,a,b\n";
        Read first = Read.of(folder, header + "one,13/01/2026,x,1,2\none,14/01/2026,x,3,4\n", "network-column=net");
        String later =
                header + "one,01/02/2026,x,5,6\ntwo,01/02/2026,y,1,2\ntwo,01/02/2026,z,3,4\n,01/02/2026,y,1,2\ntorn\n";
        Read second = first.then(folder, later, "network-column=net");
        assertThat(second.rows())
                .containsExactly(
                        "2026-02-01T00:00:00Z [] [5.0, 6.0]",
                        "2026-02-01T00:00:00Z [y] [1.0, 2.0]",
                        "2026-02-01T00:00:00Z [z] [3.0, 4.0]");
        assertThat(second.messages()).contains("5 read, 3 usable, 0 repeated, 2 skipped");
        assertThat(second.definitions()).extracting(Definition::getNetwork).containsExactly("one", "two");
        assertThat(second.then(folder, later, "network-column=net").rows()).isEqualTo(second.rows());
    }
}
