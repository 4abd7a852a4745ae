package io.tucket.converters.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads the columns that a partitioned table keeps in the names of its folders, as in {@code station=north/part-0.parquet}. */
final class Partitions {
    private static final String NULL = "__HIVE_DEFAULT_PARTITION__";

    private Partitions() {}

    /** Only the folders right above the file count, since any folder further up may have such a name by chance. */
    static Map<String, String> of(String fileName) {
        String[] names = fileName.split("/+", -1);
        int first = names.length - 1;
        while (first > 0 && names[first - 1].indexOf('=') > 0) {
            first--;
        }
        Map<String, String> columns = new LinkedHashMap<>();
        for (int at = first; at < names.length - 1; at++) {
            String[] pair = names[at].split("=", 2);
            columns.put(decode(pair[0]), pair[1].equals(NULL) ? "" : decode(pair[1]));
        }
        return columns;
    }

    /** A plus is no space here, and a percent sign may stand alone. */
    private static String decode(String text) {
        return URLDecoder.decode(text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
    }
}
