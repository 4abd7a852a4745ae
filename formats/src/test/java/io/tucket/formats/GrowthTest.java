package io.tucket.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.tucket.avro.Definition;
import io.tucket.avro.Scaling;
import io.tucket.avro.Slice;
import io.tucket.formats.dataset.ValueRules;
import io.tucket.formats.output.NpzWriter;
import io.tucket.protocol.Numbers;
import io.tucket.protocol.Records;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Later files with other stations and features than their network. */
class GrowthTest {
    private static final String FIRST = """
            time,station,lon,lat,PM10,NO2
            2026-01-01,north,1,2,10,1
            2026-01-01,south,3,4,30,5
            """;
    private static final String MORE = """
            time,station,lon,lat,O3,pm10,CO
            2026-01-02,west,7,8,4,50,1
            2026-01-02,east,5,6,8,60,1
            2026-01-02,north,1,2,NA,70,1
            """;

    @TempDir
    Path folder;

    @Test
    void newLabelsGoAtTheEndAndOnlyNewFeaturesAreScaled() throws IOException {
        Read first = Read.of(folder, FIRST);
        Read read = first.then(folder, MORE, "grow", "keep");
        assertThat(read.labels())
                .containsExactly(List.of("north", "south", "east", "west"), List.of("PM10", "NO2", "O3", "CO"));
        assertThat(read.definition().getModes().get(0).getCoordinates())
                .containsExactly(List.of(1.0, 2.0), List.of(3.0, 4.0), List.of(5.0, 6.0), List.of(7.0, 8.0));
        assertThat(read.definition().getScaling())
                .isEqualTo(new Scaling(List.of(20.0, 3.0, 6.0, 1.0), List.of(10.0, 2.0, 2.0, 1.0)));
        assertThat(read.messages())
                .contains("'station' gains 'east', 'west'", "the scaling of 'O3', 'CO' in network 'n'", "3 usable");
        assertThat(first.definitions()).isEqualTo(Read.of(folder, FIRST).definitions());
    }

    @Test
    void ranksThatCoveredAModeGrowWithIt() throws IOException {
        Read first = Read.of(folder, FIRST, "grow");
        first.definition().setRanks(List.of(5, 2, 1));
        first.definition().setStoredRanks(List.of(8, 2, 2));
        Definition grown = first.then(folder, MORE).definition();
        assertThat(List.of(grown.getRanks(), grown.getStoredRanks()))
                .containsExactly(List.of(5, 4, 1), List.of(8, 4, 4));
    }

    @Test
    void aDefinitionFileDoesNotUndoTheGrowth() throws IOException {
        Read first = Read.of(folder, FIRST, "grow");
        Definition grown = first.then(folder, MORE).definition();
        first.definition().setRanks(List.of(5, 2, 1));
        grown.setRanks(List.of(5, 4, 1));
        Read read = Read.after(folder, List.of(grown, first.definition()), List.of(MORE.replace(",8,60", ",9,60")));
        assertThat(read.definition()).isEqualTo(grown);
        assertThat(read.messages()).doesNotContain("gains");
    }

    @Test
    void oneScalingForAllFeaturesStays() throws IOException {
        Definition known = Read.of(folder, FIRST).definition();
        known.setScaling(new Scaling(List.of(0.0), List.of(100.0)));
        assertThat(Read.after(folder, List.of(known), List.of(MORE), "grow")
                        .definition()
                        .getScaling())
                .isEqualTo(known.getScaling());
    }

    @Test
    void withoutGrowEachLossNamesTheFlag() throws IOException {
        Read first = Read.of(folder, FIRST);
        Read read = first.then(folder, MORE);
        assertThat(read.definitions()).isEqualTo(first.definitions());
        assertThat(read.rows()).containsExactly("2026-01-02T00:00:00Z [north] [70.0]");
        assertThat(read.messages())
                .contains(
                        "warning: network 'n' has no feature for 'O3', 'CO', so that is left out; --grow",
                        "refused, a label that its network does not have; give --grow: 2");
        assertThatThrownBy(() -> first.then(folder, MORE.replace("north", "up")))
                .hasMessageContainingAll("no row of the input can be used", "no label 'east'", "--grow");
        assertThatThrownBy(() -> first.then(folder, MORE.replace("pm10", "SO2")))
                .hasMessageContainingAll("the input has 'O3,SO2,CO'", "--grow");
    }

    @Test
    void aColumnThatWasLeftOutAtFirstIsNoNewFeature() throws IOException {
        Read first = Read.of(folder, MORE, "values=O3,pm10");
        Read read = first.then(folder, MORE, "grow");
        assertThat(read.labels()).isEqualTo(first.labels());
        assertThat(first.then(folder, MORE).messages()).doesNotContain("warning");
        assertThat(read.then(folder, MORE, "values=CO").labels().get(1)).containsExactly("O3", "pm10", "CO");
    }

    @Test
    void longTablesAndRecordsGrowToo() throws IOException {
        Read first = Read.of(folder, "time,station,parameter,value\n2026-01-01,north,PM10,1\n", "grow");
        assertThat(first.labels()).containsExactly(List.of("north"), List.of("PM10"));
        assertThat(first.then(folder, "time,station,parameter,value\n2026-01-02,east,NO2,1\n")
                        .labels())
                .containsExactly(List.of("north", "east"), List.of("PM10", "NO2"));
        assertThat(first.then(folder, "{\"time\": \"2026-01-02\", \"labels\": [\"east\"], \"values\": {\"CO\": 3}}")
                        .definition()
                        .getScaling()
                        .getOffset())
                .containsExactly(1.0, 3.0);
    }

    private Read array(List<Definition> known, List<Integer> shape, float[] values, String... flags)
            throws IOException {
        ByteArrayOutputStream npy = new ByteArrayOutputStream();
        npy.write(NpzWriter.header("<f4", shape));
        npy.write(Numbers.bytes(Numbers.toBytes(values)));
        return Read.of(folder, npy.toByteArray(), known, ValueRules.NONE, flags);
    }

    @Test
    void slicesGrowNumberedModes() throws IOException {
        List<Definition> known = List.of(Records.definition("n", 2, 3));
        float[] values = {1, 2, 3, 4, 5, 6};
        assertThatThrownBy(() -> array(known, List.of(1, 3, 2), values)).hasMessageContaining("--grow");
        Read read = array(known, List.of(1, 3, 2), values, "grow");
        assertThat(Records.shape(read.definition())).containsExactly(3, 3);
        assertThat(read.rows()).containsExactly("[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]");
        assertThat(((Slice) read.records().get(0)).getShape()).containsExactly(3, 2);
        assertThat(read.messages()).contains("1 slices of 3x3, 66.7% observed");
        assertThat(Read.after(folder, known, List.of("{\"shape\": [3, 2], \"values\": [1, 2, 3, 4, 5, 6]}"), "grow")
                        .rows())
                .isEqualTo(read.rows());
    }
}
