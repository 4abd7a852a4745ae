package io.tucket.cli;

import static io.tucket.cli.Formats.bytes;
import static io.tucket.cli.Formats.file;
import static io.tucket.cli.Formats.zip;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.formats.input.Fingerprint;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.InputFiles;
import io.tucket.formats.input.OpenOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** None of these formats starts with the same bytes once it has more rows. */
class ServedFormatsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "other/start.parquet, same/zstd.parquet",
        "other/start.xlsx, same/pandas.xlsx",
        "other/start.nc, same/packed-station-first.nc",
        "other/start.npz, other/two.npz"
    })
    void aFileWithMoreTimesHasTheSameStart(String start, String whole) throws IOException {
        assertThat(Fingerprint.of(open(start)).isStartOf(open(whole))).isTrue();
        assertThat(Fingerprint.of(open(whole)).isStartOf(open(start))).isFalse();
    }

    private InputFile open(String name) throws IOException {
        return InputFiles.open(List.of(file(name).toString()), folder, OpenOptions.ALL_PARTS, _message -> {})
                .get(0);
    }

    @Test
    void aServerTakesOnlyTheNewRowsOfAMemberAndAnyFormatAsABody() throws Exception {
        Path watched = Files.createDirectory(folder.resolve("in"));
        Path archive = Files.write(watched.resolve("a.zip"), zip("a.parquet", bytes("other/start.parquet")));
        try (Serving server = new Serving(watched, archive, "--writable")) {
            assertThat(server.drop("a.zip", zip("a.parquet", bytes("same/zstd.parquet"))))
                    .contains("'used':2,", "'refused':0");
            assertThat(server.post("/v1/data?network=posted", bytes("same/xarray.nc")))
                    .startsWith("200 ")
                    .contains("'used':6,");
            assertThat(server.post("/v1/data", bytes("other/classic.nc")))
                    .startsWith("400 ")
                    .contains("'upload: this is a classic NetCDF-3 file");
        }
    }
}
