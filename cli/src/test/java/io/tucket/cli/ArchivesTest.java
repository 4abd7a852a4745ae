package io.tucket.cli;

import static io.tucket.cli.Formats.CITY;
import static io.tucket.cli.Formats.bytes;
import static io.tucket.cli.Formats.file;
import static io.tucket.cli.Formats.gzip;
import static io.tucket.cli.Formats.readings;
import static io.tucket.cli.Formats.zip;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.commons.compress.archivers.zip.Zip64Mode;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ArchivesTest {
    @TempDir
    Path folder;

    private Ran read(byte[] archive, Object... flags) throws IOException {
        Object[] arguments = Arrays.copyOf(flags, flags.length + 1);
        arguments[flags.length] = Files.write(folder.resolve("a.zip"), archive);
        return readings(arguments);
    }

    /** The rows of one station, with no column for it. */
    private static String station(String name) throws IOException {
        return Files.readString(file("city.csv"))
                .replaceAll("(?m)^.*,(?!" + name + ")(north|süd),.*\n", "")
                .replaceAll(",(station|" + name + "),", ",");
    }

    @Test
    void aFolderOfPlainFilesIsReadAsInRelease1() throws IOException {
        Files.copy(file("other/two.npz"), folder.resolve("answers.npz"));
        Files.copy(file("other/types.parquet"), folder.resolve("sites.parquet"));
        Files.copy(file("city.csv"), folder.resolve("city.csv"));
        Ran ran = readings(folder).ok();
        assertThat(ran.out()).isEqualTo(Formats.CITY);
        assertThat(ran.err()).contains("warning: left out", "answers.npz", "sites.parquet", "name it as an input");
    }

    @Test
    void membersAreReadLikeAFoldersFilesAndTheRestIsNamed() throws IOException {
        byte[] inner = zip(
                "x/north.csv",
                station("north"),
                "../../süd.csv.gz",
                gzip(station("süd").getBytes(UTF_8)));
        Ran ran = read(zip(
                        "data/inner.zip", inner,
                        "__MACOSX/data/._inner.zip", new byte[50],
                        "README.txt", "time,x\n2020-01-01,1\n",
                        "photo.jpg", new byte[50],
                        "about.txt", "These readings are made up.",
                        "empty.csv", "",
                        "meta.json", "{\n\"rows\": 6\n}",
                        "stations.csv", "station,lon,lat,height\nnorth,1,2,3\nsüd,4,5,6\n",
                        "changes.csv", "station,since,height\nnorth,2020-01-01,3\n"))
                .ok();
        assertThat(ran.out()).isEqualTo(CITY.replaceFirst("station", "file"));
        assertThat(ran.err())
                .contains(
                        "not named as data files: 'README.txt', 'photo.jpg'",
                        "a.zip/about.txt: ",
                        "a.zip/empty.csv is empty",
                        "a.zip/meta.json: ",
                        "a.zip/stations.csv: it has no column of times",
                        "a.zip/changes.csv: its time columns are not those")
                .doesNotContain("MACOSX");
        assertThat(folder.resolve("../süd.csv.gz")).doesNotExist();
    }

    @Test
    void aMemberMayBeOfAnyFormatAndHaveNoEnding() throws IOException {
        for (String name : new String[] {"same/gzip.parquet", "same/pandas.xlsx", "same/xarray.nc", "city.csv"}) {
            assertThat(read(zip("readings", bytes(name), "LICENSE", "free"))
                            .ok()
                            .out())
                    .isEqualTo(CITY);
        }
        byte[] array = bytes("other/city.npy");
        assertThat(read(zip("a.npy", array, "b.npy", array, "labels.csv", "id,name\n0,north\n"))
                        .ok()
                        .err())
                .contains("rows: 6 read");
    }

    @Test
    void namesMayBeInAnotherEncodingAndTheArchiveInZip64() throws IOException {
        Path archive = folder.resolve("old.zip");
        try (ZipArchiveOutputStream out = new ZipArchiveOutputStream(archive)) {
            out.setEncoding("IBM437");
            out.setUseZip64(Zip64Mode.Always);
            for (String name : new String[] {"north", "süd"}) {
                out.putArchiveEntry(new ZipArchiveEntry("in\\" + name + ".csv"));
                out.write(station(name).getBytes(UTF_8));
                out.closeArchiveEntry();
            }
        }
        assertThat(readings(archive).ok().out()).isEqualTo(CITY.replaceFirst("station", "file"));
    }

    @Test
    void anArchiveThatCannotBeReadGetsItsCause() throws IOException {
        byte[] whole = zip("a.csv", bytes("city.csv"));
        int directory = new String(whole, ISO_8859_1).indexOf("PK\1\2");
        read(changed(whole, directory + 8, 1)).refused("'a.csv' is encrypted");
        read(changed(whole, directory + 10, 6)).refused("packed with LZMA");
        read(changed(whole, directory + 16, 1)).refused("its checksum is wrong");
        read(Arrays.copyOf(whole, directory)).refused("damaged or truncated");
        read(zip()).refused("this zip archive is empty");
        read(zip("README", "x")).refused("holds no data file, only 'README'");
        read(zip("a.nc", bytes("other/classic.nc"))).refused("a.zip/a.nc: this is a classic NetCDF-3 file");
        read(zip("big.csv", "no table\n".repeat(100), "small.csv", bytes("city.csv")))
                .refused("a.zip/big.csv: ");
        read(zip("[Content_Types].xml", "", "xl/workbook.bin", "")).refused("(.xlsb)");
        read(zip("[Content_Types].xml", "", "word/document.xml", "")).refused("(.docx)");
        read(zip("mimetype", "application/vnd.oasis.opendocument.spreadsheet")).refused("(.ods)");
    }

    private static byte[] changed(byte[] bytes, int at, int bits) {
        byte[] copy = bytes.clone();
        copy[at] ^= (byte) bits;
        return copy;
    }

    @Test
    void theLimitOnExpansionIsForAllThatAnInputHolds() throws IOException {
        byte[] lines = new byte[24 << 20];
        Arrays.fill(lines, (byte) '\n');
        byte[] inner = zip("a.csv", lines);
        read(zip("1.zip", inner, "2.zip", inner, "3.zip", inner)).refused("zip bomb");
        read(zip("[Content_Types].xml", lines, "xl/a.xml", lines, "xl/b.xml", lines))
                .refused("as a bomb does");
        byte[] nested = bytes("city.csv");
        for (int depth = 0; depth < 7; depth++) {
            nested = zip("a.zip", nested);
        }
        read(nested).refused("nested too deeply");
    }
}
