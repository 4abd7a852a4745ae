package io.tucket.converters;

import io.tucket.converters.archive.ArchiveMembers;
import io.tucket.converters.archive.NpzArrays;
import io.tucket.converters.archive.ZipReader;
import io.tucket.converters.workbook.Workbook;
import io.tucket.formats.input.Converter;
import io.tucket.formats.input.Format;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.Unpacking;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Tells the formats that are zip archives apart by their members. */
public final class ZipConverter implements Converter {
    private static final String SAVE = "save it as .xlsx or CSV";
    private static final String NO_TABLE = "give a file of readings, such as CSV or Parquet";

    @Override
    public Format format() {
        return Format.ZIP;
    }

    @Override
    public void convert(InputFile file, Unpacking out) throws IOException {
        try (ZipReader zip = ZipReader.open(file, out.options().encoding())) {
            boolean isOffice = zip.find("[Content_Types].xml").isPresent();
            if (isOffice && zip.find("xl/workbook.bin").isPresent()) {
                refuse(file, "a binary Excel workbook (.xlsb)", SAVE);
            } else if (isOffice && zip.hasFolder("xl")) {
                Workbook.convert(file, zip, out);
            } else if (isOffice && zip.hasFolder("word")) {
                refuse(file, "a Word document (.docx)", NO_TABLE);
            } else if (isOffice && zip.hasFolder("ppt")) {
                refuse(file, "a PowerPoint file (.pptx)", NO_TABLE);
            } else if (mediaType(zip).contains("opendocument.spreadsheet")) {
                refuse(file, "an OpenDocument spreadsheet (.ods)", SAVE);
            } else if (mediaType(zip).contains("opendocument")) {
                refuse(file, "an OpenDocument text or presentation", NO_TABLE);
            } else if (zip.find("Index/Document.iwa").isPresent()) {
                refuse(file, "an Apple Numbers or Pages document", SAVE);
            } else if (NpzArrays.isNpz(file, zip)) {
                NpzArrays.unpack(file, zip, out);
            } else {
                ArchiveMembers.unpack(file, zip, out);
            }
        }
    }

    private static void refuse(InputFile file, String what, String advice) {
        throw file.refusal("this is " + what + ", which Tucket does not read; " + advice);
    }

    private static String mediaType(ZipReader zip) throws IOException {
        Optional<ZipReader.Member> member = zip.find("mimetype");
        if (member.isEmpty()) {
            return "";
        }
        try (InputStream in = zip.read(member.get())) {
            return new String(in.readNBytes(100), StandardCharsets.ISO_8859_1);
        }
    }
}
