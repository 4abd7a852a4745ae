package io.tucket.converters.archive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElseGet;

import io.tucket.formats.input.InputFile;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The files in a zip archive. It checks their checksums, which the library does not. */
public final class ZipReader implements Closeable {
    /** A file in the archive. Its path is only for messages and labels, and is never used on the disk. */
    public record Member(String path, ZipArchiveEntry entry) {
        String fileName() {
            return path.substring(path.lastIndexOf('/') + 1);
        }
    }

    private final InputFile file;
    private final ZipFile zip;
    private final List<Member> members;

    private ZipReader(InputFile file, ZipFile zip, @Nullable Charset given) {
        this.file = file;
        this.zip = zip;
        members = Collections.list(zip.getEntries()).stream()
                .map(entry -> new Member(path(entry, given), entry))
                .filter(member ->
                        !member.path().endsWith("/") && !member.entry().isUnixSymlink())
                .toList();
    }

    /** Opens the archive. The given encoding is that of names that are not UTF-8. */
    public static ZipReader open(InputFile file, @Nullable Charset given) throws IOException {
        ZipFile zip;
        try {
            zip = ZipFile.builder().setPath(file.content()).get();
        } catch (IOException e) {
            throw new BadInput(
                    file.name()
                            + ": this zip archive, workbook or .npz is damaged or truncated: the list of its members,"
                            + " at its end, cannot be read",
                    e);
        }
        return new ZipReader(file, zip, given);
    }

    private static String path(ZipArchiveEntry entry, @Nullable Charset given) {
        String name = entry.getName();
        if (entry.getNameSource() == ZipArchiveEntry.NameSource.NAME) {
            try {
                name = UTF_8.newDecoder()
                        .decode(ByteBuffer.wrap(entry.getRawName()))
                        .toString();
            } catch (CharacterCodingException e) {
                name = new String(entry.getRawName(), requireNonNullElseGet(given, () -> Charset.forName("IBM437")));
            }
        }
        return name.replace('\\', '/').replaceAll("\\p{Cntrl}", " ").replaceFirst("^(\\.{0,2}/)++", "");
    }

    public List<Member> members() {
        return members;
    }

    public Optional<Member> find(String path) {
        return members.stream()
                .filter(member -> member.path().equalsIgnoreCase(path))
                .findFirst();
    }

    public boolean hasFolder(String folder) {
        return members.stream().anyMatch(member -> member.path().startsWith(folder + "/"));
    }

    /** The stream throws {@link BadInput} if the member is damaged. */
    public InputStream read(Member member) throws IOException {
        ZipArchiveEntry entry = member.entry();
        if (entry.getGeneralPurposeBit().usesEncryption()) {
            throw file.refusal("its member " + Text.quote(member.path())
                    + " is encrypted; unpack the archive with its password, and name the files");
        }
        if (!zip.canReadEntryData(entry)) {
            throw file.refusal(
                    "its member %s is packed with %s, which Tucket does not read; unpack the archive, and name the files"
                            .formatted(Text.quote(member.path()), method(entry.getMethod())));
        }
        return new CheckedInputStream(zip.getInputStream(entry), new CRC32()) {
            @Override
            public int read(byte[] buffer, int offset, int length) {
                try {
                    int read = super.read(buffer, offset, length);
                    if (read < 0 && getChecksum().getValue() != entry.getCrc()) {
                        throw new IOException("its checksum is wrong");
                    }
                    return read;
                } catch (IOException e) {
                    throw file.refusal("its member " + Text.quote(member.path()) + " is damaged: " + e.getMessage());
                }
            }
        };
    }

    private static String method(int number) {
        return switch (number) {
            case 14 -> "LZMA";
            case 93 -> "zstd";
            case 95 -> "xz";
            case 98 -> "PPMd";
            default -> "the method " + number;
        };
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
