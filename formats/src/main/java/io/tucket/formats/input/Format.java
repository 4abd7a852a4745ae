package io.tucket.formats.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/** The formats that Tucket reads, as a file's first bytes tell them apart. */
public enum Format {
    GZIP("gzip file"),
    NPY(".npy file"),
    AVRO("Avro file"),
    /** A workbook and an .npz are zip archives too. */
    ZIP("zip archive"),
    PARQUET("Parquet file"),
    NETCDF("NetCDF-4 or HDF5 file"),
    JSON_ARRAY("JSON array"),
    /** All else, which {@link ForeignFormats} may still know. */
    TEXT("text");

    private final String title;

    Format(String title) {
        this.title = title;
    }

    String title() {
        return title;
    }

    static Format of(byte[] head) {
        String start = new String(head, ISO_8859_1);
        if (start.startsWith("\u001F\u008B")) {
            return GZIP;
        } else if (start.startsWith("\u0093NUMPY")) {
            return NPY;
        } else if (start.startsWith("Obj\1")) {
            return AVRO;
        } else if (start.startsWith("PK\3\4") || start.startsWith("PK\5\6") || start.startsWith("PK\7\10")) {
            return ZIP;
        } else if (start.startsWith("PAR1") && (head.length == 4 || isBinary(head[4]))) {
            // A CSV file may start with a column named PAR1.
            return PARQUET;
        } else if (start.startsWith("\u0089HDF\r\n\u001A\n")) {
            return NETCDF;
        }
        return isJsonArray(start) ? JSON_ARRAY : TEXT;
    }

    private static boolean isBinary(byte next) {
        return next >= 0 && next < ' ' && next != '\t' && next != '\n' && next != '\r';
    }

    /** It passes over zeros and byte order marks, so that the encoding does not matter. */
    private static boolean isJsonArray(String start) {
        int bracket = skip(start, 0, " \t\r\n\0\u00EF\u00BB\u00BF\u00FE\u00FF");
        if (!start.startsWith("[", bracket)) {
            return false;
        }
        int next = skip(start, bracket + 1, " \t\r\n\0");
        return next == start.length() || "{[]".indexOf(start.charAt(next)) >= 0;
    }

    private static int skip(String text, int from, String characters) {
        int at = from;
        while (at < text.length() && characters.indexOf(text.charAt(at)) >= 0) {
            at++;
        }
        return at;
    }
}
