package io.tucket.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The test files of src/test/resources/formats, and ways to pack and read them. */
final class Formats {
    static final Path FOLDER = Path.of("src/test/resources/formats");

    /** What every file with the readings of city.csv must give. */
    static final String CITY = """
            time,station,PM10,NO2,PM10_filled,NO2_filled
            2026-01-05T23:00:00Z,north,31.5,12,false,false
            2026-01-05T23:00:00Z,süd,28.1,15,false,false
            2026-01-06T00:00:00Z,north,1.234,12,false,true
            2026-01-06T00:00:00Z,süd,30.5,17,false,false
            2026-01-06T01:00:00Z,north,33,14,false,false
            2026-01-06T01:00:00Z,süd,29,-16,false,false
            """.replace("\n", "\r\n");

    private Formats() {}

    static Path file(String name) {
        return FOLDER.resolve(name);
    }

    static byte[] bytes(String name) throws IOException {
        return Files.readAllBytes(file(name));
    }

    static Ran readings(Object... arguments) {
        return Ran.tucket(Stream.concat(Stream.of("readings", "--network", "n"), Stream.of(arguments))
                .toArray());
    }

    /** Names and contents take turns. A content is bytes or text. */
    static byte[] zip(Object... members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(bytes)) {
            for (int at = 0; at < members.length; at += 2) {
                out.putNextEntry(new ZipEntry((String) members[at]));
                out.write(members[at + 1] instanceof String text ? text.getBytes(UTF_8) : (byte[]) members[at + 1]);
            }
        }
        return bytes.toByteArray();
    }

    static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(bytes)) {
            out.write(content);
        }
        return bytes.toByteArray();
    }
}
