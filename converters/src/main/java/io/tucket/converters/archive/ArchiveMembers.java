package io.tucket.converters.archive;

import io.tucket.converters.archive.ZipReader.Member;
import io.tucket.converters.cells.CellText;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.InputFiles;
import io.tucket.formats.input.Unpacking;
import io.tucket.protocol.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Opens the members of an archive as the files of a folder are opened. */
public final class ArchiveMembers {
    private static final int MOST_WARNINGS = 10;
    private static final Pattern NOTES =
            Pattern.compile("(?i)(read[ _-]?me|licen[cs]e|copying|notice|citation|changelog)(?![a-z]).*|_.*");

    private ArchiveMembers() {}

    public static void unpack(InputFile archive, ZipReader zip, Unpacking out) throws IOException {
        List<Member> visible = zip.members().stream()
                .filter(member -> !InputFiles.isHidden(member.path()))
                .sorted(Comparator.comparing(Member::path))
                .toList();
        List<Member> candidates = visible.stream()
                .filter(member -> !NOTES.matcher(member.fileName()).matches())
                .toList();
        List<Member> named = candidates.stream()
                .filter(member -> InputFiles.isDataName(member.fileName()))
                .toList();
        // If no name says that it is data, the content must.
        List<Member> chosen = named.isEmpty() ? candidates : named;
        Set<String> paths = new HashSet<>();
        List<String> refusals = new ArrayList<>();
        int before = out.count();
        for (Member member : chosen) {
            if (!paths.add(member.path())) {
                throw archive.refusal("it has two members named " + CellText.quoted(List.of(member.path()))
                        + "; unpack it, and name the files");
            }
            try (InputStream in = zip.read(member)) {
                out.openMember(archive, member.path(), in).ifPresent(refusals::add);
            }
        }
        List<String> others = visible.stream()
                .map(Member::path)
                .filter(path -> !paths.contains(path))
                .toList();
        if (out.count() == before && !archive.isPart()) {
            throw !refusals.isEmpty()
                    ? new BadInput(refusals.get(0))
                    : archive.refusal(
                            others.isEmpty()
                                    ? "this zip archive is empty"
                                    : "this zip archive holds no data file, only " + CellText.quoted(others));
        }
        if (!others.isEmpty()) {
            out.say(archive.name() + ": left out, since not named as data files: " + CellText.quoted(others));
        }
        refusals.stream().limit(MOST_WARNINGS).forEach(cause -> out.say("warning: left out " + cause));
        if (refusals.size() > MOST_WARNINGS) {
            out.say("warning: left out " + (refusals.size() - MOST_WARNINGS) + " more members of " + archive.name());
        }
    }
}
