package io.tucket.converters.archive;

import io.tucket.converters.archive.ZipReader.Member;
import io.tucket.converters.cells.CellText;
import io.tucket.formats.input.Account;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.NpyFile;
import io.tucket.formats.input.Unpacking;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Unpacks the one array of an .npz that holds the slices. Of the others it reads only the header, so no pickle is loaded. */
public final class NpzArrays {
    private static final int HEAD_BYTES = 4_096;
    private static final String ENDING = ".npy";

    private NpzArrays() {}

    /** A .zip of arrays is like a folder, in which they follow one another in time. Only its name tells it apart. */
    public static boolean isNpz(InputFile file, ZipReader zip) {
        return !zip.members().isEmpty()
                && zip.members().stream().allMatch(member -> member.path().endsWith(ENDING))
                && !file.name().toLowerCase(Locale.ROOT).endsWith(".zip");
    }

    public static void unpack(InputFile file, ZipReader zip, Unpacking out) throws IOException {
        List<Member> usable = new ArrayList<>();
        for (Member member : zip.members()) {
            try (InputStream in = zip.read(member)) {
                if (NpyFile.holdsSlices(in.readNBytes(HEAD_BYTES))) {
                    usable.add(member);
                }
            }
        }
        if (usable.isEmpty()) {
            throw file.refusal("this .npz has no array of numbers with two or more axes, time first; its arrays are "
                    + names(zip.members()) + ". Pickled objects are never loaded");
        }
        List<Member> chosen = out.options().allParts()
                ? usable
                : List.of(choose(file, usable, out.options().values()));
        for (Member member : chosen) {
            try (InputStream in = zip.read(member)) {
                out.openMember(file, name(member), in).ifPresent(cause -> {
                    throw file.refusal("this .npz is damaged: " + cause);
                });
            }
        }
        List<Member> others = zip.members().stream()
                .filter(member -> !chosen.contains(member))
                .toList();
        if (!others.isEmpty()) {
            out.say(
                    "warning: of %s, the array %s is read, and %s left out. The slices get times only from --step and --start"
                            .formatted(file.name(), names(chosen), names(others)));
        }
    }

    private static Member choose(InputFile file, List<Member> usable, List<String> wanted) {
        List<Member> named = usable.stream()
                .filter(member -> wanted.isEmpty() || wanted.equals(List.of(name(member))))
                .toList();
        if (named.size() != 1) {
            throw file.refusal(
                    "one array of an .npz is read, and this one has %s; choose it as with --values %s, or join them with numpy.stack(arrays, axis=-1)"
                            .formatted(names(usable), Account.shellWord(name(usable.get(0)))));
        }
        return named.get(0);
    }

    private static String name(Member member) {
        return member.path().substring(0, member.path().length() - ENDING.length());
    }

    private static String names(List<Member> members) {
        return CellText.quoted(members.stream().map(NpzArrays::name).toList());
    }
}
