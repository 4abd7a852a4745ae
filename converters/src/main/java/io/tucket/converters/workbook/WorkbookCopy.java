package io.tucket.converters.workbook;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.tucket.converters.archive.ZipReader;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.Unpacking;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.CellRangeAddress;

/**
 * Copies a workbook's XML for the library, which itself has no limit on expansion and checks no checksum. On the way it
 * notes the merged cells, and respells three things that the library would misread or reject.
 */
final class WorkbookCopy {
    static final String ADVICE = "save its sheets as CSV";

    private static final int CHUNK_BYTES = 1 << 16;
    private static final Pattern ISO_DATE_CELL = Pattern.compile("(<(?:\\w+:)?c\\s[^<>]*?\\bt=)[\"']d[\"']");
    private static final Pattern DATES_OF_1904 = Pattern.compile("(\\sdate1904=)[\"']1[\"']");
    private static final Pattern MERGED =
            Pattern.compile("<(?:\\w+:)?mergeCell\\s[^<>]*?ref=[\"']([A-Z]+\\d+:[A-Z]+\\d+)");
    private static final Pattern RELATION = Pattern.compile("<(?:\\w+:)?Relationship\\s[^<>]*");
    private static final String STRICT_RELATIONS = "http://purl.oclc.org/ooxml/officeDocument/relationships";
    private static final String RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    final Path path;
    boolean hasStyles;

    private final Map<String, List<CellRangeAddress>> mergedByPart = new HashMap<>();
    private final Map<String, String> partById = new HashMap<>();

    WorkbookCopy(InputFile file, ZipReader zip, Unpacking unpacking) throws IOException {
        path = unpacking.newFile();
        try (ZipOutputStream out =
                new ZipOutputStream(new BufferedOutputStream(unpacking.write(path, _bytes -> {}), CHUNK_BYTES))) {
            out.setLevel(Deflater.NO_COMPRESSION);
            for (ZipReader.Member member : zip.members()) {
                String part = member.path().toLowerCase(Locale.ROOT);
                if (part.endsWith(".xml") || part.endsWith(".rels")) {
                    out.putNextEntry(new ZipEntry(member.path()));
                    try (InputStream in = zip.read(member)) {
                        copy(part, in, out, file, unpacking);
                    }
                }
            }
        }
    }

    private void copy(String part, InputStream in, OutputStream out, InputFile file, Unpacking unpacking)
            throws IOException {
        String rest = "";
        for (byte[] chunk = in.readNBytes(CHUNK_BYTES); chunk.length > 0; chunk = in.readNBytes(CHUNK_BYTES)) {
            unpacking.archiveLimit().add(chunk.length, file, ADVICE);
            // Latin-1 keeps every byte, and a cut after a tag's end splits no tag.
            String text = rest + new String(chunk, ISO_8859_1);
            int end = text.length() - text.lastIndexOf('>') > CHUNK_BYTES ? text.length() : text.lastIndexOf('>') + 1;
            out.write(respell(part, text.substring(0, end)).getBytes(ISO_8859_1));
            rest = text.substring(end);
        }
        out.write(rest.getBytes(ISO_8859_1));
    }

    private String respell(String part, String xml) {
        if (part.equals("[content_types].xml")) {
            hasStyles |= xml.contains("spreadsheetml.styles+xml");
        } else if (part.startsWith("xl/_rels/workbook")) {
            RELATION.matcher(xml).results().forEach(tag -> addRelation(tag.group()));
        } else if (part.startsWith("xl/workbook")) {
            return DATES_OF_1904.matcher(xml).replaceAll("$1\"true\"").replace(STRICT_RELATIONS, RELATIONS);
        }
        if (xml.contains("mergeCell")) {
            MERGED.matcher(xml)
                    .results()
                    .forEach(tag -> mergedByPart
                            .computeIfAbsent(part, _part -> new ArrayList<>())
                            .add(CellRangeAddress.valueOf(tag.group(1))));
        }
        return xml.contains("t=\"d\"") || xml.contains("t='d'")
                ? ISO_DATE_CELL.matcher(xml).replaceAll("$1\"str\"")
                : xml;
    }

    private void addRelation(String tag) {
        String target = attribute(tag, "Target").toLowerCase(Locale.ROOT);
        partById.put(attribute(tag, "Id"), target.startsWith("/") ? target.substring(1) : "xl/" + target);
    }

    private static String attribute(String tag, String name) {
        Matcher found = Pattern.compile("\\s" + name + "=[\"']([^\"']*)").matcher(tag);
        return found.find() ? found.group(1) : "";
    }

    List<CellRangeAddress> merged(String sheetId) {
        return mergedByPart.getOrDefault(partById.getOrDefault(sheetId, ""), List.of());
    }
}
