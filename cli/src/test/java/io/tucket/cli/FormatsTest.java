package io.tucket.cli;

import static io.tucket.cli.Formats.CITY;
import static io.tucket.cli.Formats.bytes;
import static io.tucket.cli.Formats.file;
import static io.tucket.cli.Formats.readings;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.InputFiles;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parquet, workbooks, NetCDF, .npz and JSON arrays, as their usual writers make them. */
class FormatsTest {
    @TempDir
    Path folder;

    static List<Path> same() throws IOException {
        try (Stream<Path> files = Files.list(file("same"))) {
            return files.sorted().toList();
        }
    }

    /** Sheets that are stations have their labels in the column file. */
    @ParameterizedTest
    @MethodSource("same")
    void givesTheReadingsOfTheCsvFile(Path file) {
        assertThat(readings(file).ok().out().replaceFirst("^time,file,", "time,station,"))
                .as(file.toString())
                .isEqualTo(CITY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"zstd.parquet", "pandas.xlsx", "xarray.nc", "records.json"})
    void aFormatIsKnownByItsContentAlsoGzippedOnStandardInput(String name) throws IOException {
        InputStream before = System.in;
        try {
            System.setIn(new ByteArrayInputStream(Formats.gzip(bytes("same/" + name))));
            assertThat(readings("-").ok().out()).isEqualTo(CITY);
        } finally {
            System.setIn(before);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"none.parquet", "pandas.xlsx", "xarray.nc"})
    void noDecimalMarkChangesATrueNumber(String name) {
        assertThat(readings(file("same/" + name), "--decimal", ",").ok().out()).isEqualTo(CITY);
    }

    @ParameterizedTest
    @CsvSource({
        "other/zoned.parquet, 2026-01-06T08:00:00+09:00",
        "same/int96.parquet, 2026-01-06T08:00:00+09:00",
        "same/ragged-indexed.nc, 2026-01-06T08:00:00+09:00",
        "same/none.parquet, 2026-01-05T23:00:00+09:00",
        "same/xarray.nc, 2026-01-05T23:00:00+09:00",
        "same/pandas.xlsx, 2026-01-05T23:00:00+09:00"
    })
    void onlyLocalTimesAreInTheZone(String name, String first) {
        assertThat(readings(file(name), "--zone", "Asia/Seoul").ok().out().lines())
                .element(1)
                .asString()
                .startsWith(first);
    }

    @Test
    void parquetsTypesBecomePlainText() throws IOException {
        InputFile table = InputFiles.open(List.of(file("other/types.parquet").toString()), folder)
                .get(0);
        assertThat(Files.readString(table.content()).replace('\t', '|')).isEqualTo("""
                time|float|half|u32|u64|decimal|ok|nothing|outer.inner|outer.text|id|blob
                2026-01-05|0.1|1.5|4294967295|18446744073709551615|-1.25|true||7|a b|00000000-0000-0000-0000-000000000001|[…]
                """);
        assertThat(readings(file("other/types.parquet"), "--values", "float", "--step", "1d")
                        .err())
                .contains("lists or maps are left out: 'list'");
    }

    @Test
    void aWorkbookSaysWhichSheetsItLeavesOutAndWhereAFaultIs() {
        Path book = file("same/sheet-per-station.xlsx");
        assertThat(readings(book).err())
                .contains("warning: left out " + book + "[Notes]: ", book + "[old]: it is hidden; --sheet old");
        assertThat(readings(book, "--sheet", "old").ok().out()).contains("23:00:00Z,north,0,12");
        readings(book, "--sheet", "new").refused("the sheets are 'Notes', 'north', 'süd', 'old'");
        assertThat(readings(file("other/unsaved.xlsx")).err()).contains("6 formulas have no saved value");
        assertThat(readings(file("other/fault.xlsx")).ok().err())
                .contains("fault.xlsx[Sheet1], row 6, column 'time': 'soon' is not a time");
    }

    @Test
    void workbooksOfOneSheetAreLabelledByTheirOwnNames() throws IOException {
        Files.copy(file("same/pandas.xlsx"), folder.resolve("a.xlsx"));
        Files.copy(file("same/pandas.xlsx"), folder.resolve("b.xlsx"));
        Files.writeString(folder.resolve("~$a.xlsx"), "a lock");
        assertThat(readings(folder, "--by", "file,station").ok().out()).contains("Z,a,north,", "Z,b,north,");
    }

    @Test
    void netCdfsDimensionsNeedNoGuessing() {
        Ran grid = readings(file("other/grid.nc")).ok();
        assertThat(grid.out()).startsWith("time,lat,lon,z,y,x,w,v,u,t,s,r,").contains("23:00:00Z,50.2,7,2,2,");
        assertThat(grid.err()).contains("'mean' is left out", "--values mean");
        assertThat(readings(file("other/grid.nc"), "--values", "mean").ok().out())
                .contains("2026-01-06T01:00:00Z,3,");
        readings(file("other/grid.nc"), "--values", "mean,z").refused("different dimensions");
        assertThat(readings(file("other/one-variable.nc")).ok().out())
                .isEqualTo(readings(file("city.csv"), "--values", "NO2,PM10").out());
        assertThat(readings(file("other/no-labels.nc")).ok().out())
                .isEqualTo(CITY.replace("north", "0").replace("süd", "1"));
        assertThat(Ran.tucket("describe", file("same/cf-stations.nc")).ok().out())
                .containsPattern("116\\.2,\\s+39\\.2");
    }

    @Test
    void anNpzGivesOneArray() {
        String expected = readings(file("other/city.npy")).ok().out();
        Ran one = readings(file("other/one.npz")).ok();
        assertThat(one.out()).isEqualTo(expected);
        assertThat(one.err()).contains("'stations', 'notes' left out");
        readings(file("other/two.npz")).refused("--values x");
        assertThat(readings(file("other/two.npz"), "--values", "x").ok().out()).isEqualTo(expected);
    }

    @Test
    void aJsonArrayMayBeOnOneEndlessLineOrInUtf16() throws IOException {
        String rows = Files.readString(file("same/records.json")).replace("\n", "");
        String endless = rows.replaceFirst("},", "}," + " ".repeat(Limits.MAX_RECORD_BYTES + 100_000));
        assertThat(readings(Files.writeString(folder.resolve("a"), endless))
                        .ok()
                        .out())
                .isEqualTo(CITY);
        assertThat(readings(Files.writeString(folder.resolve("b"), "\uFEFF" + rows, UTF_16LE))
                        .ok()
                        .out())
                .isEqualTo(CITY);
        assertThat(readings(Files.writeString(folder.resolve("c"), rows.replaceFirst("},", "}, null,")))
                        .ok()
                        .err())
                .contains("c, row 2: ", "not a JSON object");
        readings(Files.writeString(folder.resolve("d"), rows.substring(0, 150))).refused("truncated in row 2");
        readings(Files.writeString(folder.resolve("e"), "[ ]")).refused("this JSON array is empty");
        readings(Files.writeString(folder.resolve("f"), "[[1,2]]")).refused("no objects");
        readings(Files.writeString(folder.resolve("g"), "{\"rows\": " + rows + "}"))
                .refused("one JSON document");
        readings(Files.writeString(folder.resolve("h"), "{\"time\":{\"0\":1767225600},\"x\":{\"0\":1}}"))
                .refused("one JSON document");
    }

    @ParameterizedTest
    @CsvSource({
        "other/classic.nc, nccopy -k nc4",
        "other/plain.h5, an HDF5 file but no NetCDF-4",
        "other/no-times.nc, no variable of this NetCDF file holds times",
        "other/huge.nc, as a bomb does",
        "other/pickle.npz, Pickled objects are never loaded"
    })
    void whatCannotBeReadGetsItsCause(String name, String cause) {
        readings(file(name)).refused(cause);
    }

    @ParameterizedTest
    @CsvSource({
        "d0cf11e0a1b11ae1, (.xls)",
        "255044462d312e37, PDF",
        "377abcaf271c, 7z",
        "526172211a07, rar",
        "425a6839314159265359, bzip2",
        "fd377a585a00, xz",
        "28b52ffd, zstd",
        "4152524f5731, Feather",
        "4f5243, ORC",
        "53514c69746520666f726d6174203300, SQLite",
        "800495, pickle",
        "4d41544c414220352e30, MATLAB",
        "4752494200000002, GRIB",
        "580a00000003, RDS",
        "89504e470d0a1a0a, PNG",
        "ffd8ffe0, JPEG",
        "c3a9, binary data of an unknown format"
    })
    void anotherBinaryFormatIsRefusedByName(String start, String name) throws IOException {
        byte[] content = new byte[500];
        new Random(1).nextBytes(content);
        byte[] magic = HexFormat.of().parseHex(start);
        System.arraycopy(magic, 0, content, 0, magic.length);
        for (byte[] each : List.of(content, Formats.gzip(content))) {
            Ran ran = readings(Files.write(folder.resolve("a.csv"), each));
            ran.refused(name);
            assertThat(ran.err()).doesNotContain("encoding");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"PAR1", "ORC", "BZh1", "MZ", "[time]"})
    void textThatStartsLikeABinaryFormatIsText(String first) throws IOException {
        String text = Files.readString(file("city.csv")).replaceFirst("time", first);
        assertThat(readings(Files.writeString(folder.resolve("a"), text)).ok().out())
                .isEqualTo(CITY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"same/snappy.parquet", "same/pandas.xlsx", "same/packed-station-first.nc", "other/two.npz"})
    void damageGivesAnErrorThatNamesTheFile(String name) throws IOException {
        byte[] whole = bytes(name);
        Path file = folder.resolve("input");
        readings(Files.write(file, Arrays.copyOf(whole, whole.length - 30))).refused("damaged or truncated");
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 40; round++) {
            byte[] damaged = whole.clone();
            damaged[8 + random.nextInt(whole.length - 8)] ^= (byte) (1 + random.nextInt(255));
            try {
                InputFiles.open(List.of(Files.write(file, damaged).toString()), folder);
            } catch (BadInput e) {
                assertThat(e.getMessage()).startsWith(file.toString()).doesNotContain("Exception");
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void aParquetPageThatClaimsTwoGigabytesTakesNone() throws IOException {
        // The first page's header follows the magic. Its second field is the unpacked size.
        String file = new String(bytes("same/snappy.parquet"), ISO_8859_1);
        String claiming = file.substring(0, 7) + "\u00FE\u00FF\u00FF\u00FF\u000F" + file.substring(8);
        readings(Files.writeString(folder.resolve("a"), claiming, ISO_8859_1)).refused("as a bomb does");
    }
}
