package io.tucket.formats.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Names the binary formats that Tucket does not read, and says what to do with each. */
final class ForeignFormats {
    private static final String UNPACK = "unpack it, and name the files that it holds";
    private static final String EXPORT = "export its table as CSV or Parquet";
    private static final String NO_TABLE = "give a file of readings, such as CSV or Parquet";
    private static final String READ =
            "Tucket reads CSV, JSON rows, Parquet, .xlsx, NetCDF-4, Avro, .npy, .npz, zip and gzip";

    /** @param start a regular expression for the first bytes */
    private record Known(String start, String what, String advice) {}

    private ForeignFormats() {}

    /** Why a file with these first bytes cannot be read, or nothing if it may be text. */
    static Optional<String> refusal(byte[] head, @Nullable Charset given) {
        String start = new String(head, ISO_8859_1);
        // These few can start with a page of plain text.
        boolean startsAsText = start.startsWith("%PDF-") || start.startsWith("SIMPLE  =") || start.startsWith("(dp");
        boolean binary = isBinary(head, given);
        if (!startsAsText && !binary) {
            return Optional.empty();
        }
        for (Known known : known()) {
            if (Pattern.compile(known.start(), Pattern.DOTALL).matcher(start).lookingAt()) {
                return Optional.of("this is " + known.what() + ", which Tucket does not read; " + known.advice());
            }
        }
        return binary ? Optional.of("this is binary data of an unknown format; " + READ) : Optional.empty();
    }

    /** Text has hardly any control characters, apart from those that end lines and part cells. */
    private static boolean isBinary(byte[] head, @Nullable Charset given) {
        Charset known = given != null ? given : TextFile.wide(head);
        String text = new String(head, known == null ? ISO_8859_1 : known);
        int controls = 0;
        for (int at = 0; at < text.length(); at++) {
            char next = text.charAt(at);
            controls += next < ' ' && "\t\n\r\f\1\u001B\u001E\u001F".indexOf(next) < 0 ? 1 : 0;
        }
        return controls > 1 && controls * 100 > text.length();
    }

    private static List<Known> known() {
        return List.of(
                new Known(
                        "\\xD0\\xCF\\x11\\xE0",
                        "an old Excel workbook (.xls), another old Office file or a workbook with a password",
                        "save it as .xlsx with no password, or as CSV"),
                new Known(
                        "CDF[\\x01\\x02\\x05]",
                        "a classic NetCDF-3 file",
                        "convert it with nccopy -k nc4 OLD.nc NEW.nc, or with xarray's to_netcdf(format=\"NETCDF4\")"),
                new Known("\\x0E\\x03\\x13\\x01", "an HDF4 file", "convert it to NetCDF-4, or " + EXPORT),
                new Known("PARE", "an encrypted Parquet file", "write it without encryption"),
                new Known("ARROW1|FEA1", "an Arrow or Feather file", EXPORT),
                new Known("\\xFF{4}..\\x00\\x00\\x10\\x00", "an Arrow stream", EXPORT),
                new Known("ORC", "an ORC file", EXPORT),
                new Known("SQLite format 3", "an SQLite database", EXPORT),
                new Known(".{8}DUCK", "a DuckDB database", EXPORT),
                new Known(".{4}Standard (Jet|ACE) DB", "an Access database", EXPORT),
                new Known("\\x80[\\x02-\\x05]|\\(dp\\d+\\n", "a Python pickle", "load it in Python, and " + EXPORT),
                new Known("MATLAB \\d", "a MATLAB file", EXPORT),
                new Known("(.{0,80}\\n)?GRIB...[\\x01\\x02]", "a GRIB file", "convert it to NetCDF-4"),
                new Known("BUFR", "a BUFR file", "convert it to CSV"),
                new Known("X\\n\\x00\\x00\\x00|RD[XAB][23]\\n", "an R data file (RDS or RData)", EXPORT),
                new Known("<stata_dta>|[\\x71-\\x73][\\x01\\x02]\\x01\\x00", "a Stata file", EXPORT),
                new Known("\\$FL[23]", "an SPSS file", EXPORT),
                new Known("\\x00{12}\\xC2\\xEA\\x81\\x60", "a SAS file", EXPORT),
                new Known("TDSm", "a TDMS file", EXPORT),
                new Known("SIMPLE  =", "a FITS file", EXPORT),
                new Known("\\x00\\x00\\x27\\x0A", "a shapefile", EXPORT),
                new Known("7z\\xBC\\xAF", "a 7z archive", UNPACK),
                new Known("Rar!", "a rar archive", UNPACK),
                new Known(".{257}ustar", "a tar archive", UNPACK),
                new Known("BZh[1-9]", "a bzip2 file", "unpack it with bzip2 -d"),
                new Known("\\xFD7zXZ", "an xz file", "unpack it with xz -d"),
                new Known("\\x28\\xB5\\x2F\\xFD", "a zstd file", "unpack it with zstd -d"),
                new Known("\\x04\\x22\\x4D\\x18", "an lz4 file", "unpack it with lz4 -d"),
                new Known("\\x1F\\x9D", "a Unix compress file (.Z)", "unpack it with gzip -d"),
                new Known("%PDF-", "a PDF document", NO_TABLE),
                new Known("\\x89PNG", "a PNG image", NO_TABLE),
                new Known("\\xFF\\xD8\\xFF", "a JPEG image", NO_TABLE),
                new Known("GIF8[79]a", "a GIF image", NO_TABLE),
                new Known("II[*+]\\x00|MM\\x00[*+]", "a TIFF image", NO_TABLE),
                new Known("BM.{4}\\x00{4}", "a BMP image", NO_TABLE),
                new Known("RIFF.{4}WEBP", "a WebP image", NO_TABLE),
                new Known("RIFF|OggS|fLaC|ID3|.{4}ftyp", "a sound or video file", NO_TABLE),
                new Known("\\x7FELF|MZ", "a program", NO_TABLE));
    }
}
