package io.tucket.formats.dataset;

import io.tucket.avro.Definition;
import io.tucket.avro.Mode;
import io.tucket.formats.input.Account;
import io.tucket.formats.table.NoDataMarks;
import io.tucket.formats.text.Names;
import io.tucket.protocol.Records;
import io.tucket.protocol.Text;
import java.text.Normalizer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** Holds the names in flags against a network's labels, and those labels against each other. */
final class NameChecks {
    private NameChecks() {}

    /** The features that these names stand for. The value column of a long table stands for all of them. */
    static BitSet angles(Definition definition, List<String> names, Account account) {
        List<String> features = ModeFinder.features(definition);
        BitSet angles = new BitSet();
        for (int first = 0; first < names.size(); ) {
            int end = Names.endOfName(features, names, first);
            String name = end < 0 ? names.get(first) : String.join(",", names.subList(first, end));
            first = Math.max(first + 1, end);
            int feature = Names.find(features, name);
            if (feature >= 0) {
                angles.set(feature);
            } else if (definition.getValue() != null && Names.key(name).equals(Names.key(definition.getValue()))) {
                angles.set(0, features.size());
            } else {
                account.say("warning: --angles names %s, but the features of network %s are %s"
                        .formatted(
                                Text.quote(name),
                                Text.quote(definition.getNetwork()),
                                Text.quote(String.join(",", features))));
            }
        }
        return angles;
    }

    static void warnOfUnknownMarks(Definition definition, NoDataMarks given, Account account) {
        for (String mark : given.named()) {
            Stream<String> labels = definition.getModes().stream().flatMap(mode -> Records.labels(mode).stream());
            if (Stream.concat(labels, Stream.ofNullable(definition.getValue()))
                    .noneMatch(name -> NoDataMarks.isFor(mark, name))) {
                account.say("warning: --missing %s names no value column or label of network %s, so it marks nothing"
                        .formatted(Text.quote(mark), Text.quote(definition.getNetwork())));
            }
        }
    }

    private static String looks(String label) {
        String plain = Names.isAscii(label) ? label : Normalizer.normalize(label, Normalizer.Form.NFKC);
        return plain.substring(0, plain.length() - (plain.endsWith(".") ? 1 : 0))
                .toLowerCase(Locale.ROOT)
                .replace(" ", "");
    }

    /** Such labels stay apart, since CO and Co are two things. */
    static void warnOfLikeLabels(Definition definition, Account account) {
        for (Mode mode : definition.getModes()) {
            Map<String, String> seen = new HashMap<>();
            for (String label : mode.getLabels()) {
                String other = seen.putIfAbsent(looks(label), label);
                if (other != null) {
                    account.say(
                            "warning: the labels %s and %s differ only in case, width, spaces or a last point, and count as two; if they are one, spell them alike"
                                    .formatted(Text.quote(other), Text.quote(label)));
                    break;
                }
            }
        }
    }
}
