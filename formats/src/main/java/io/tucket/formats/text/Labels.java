package io.tucket.formats.text;

import java.text.Normalizer;

/** Gives one spelling to labels that look the same. */
public final class Labels {
    private Labels() {}

    /** The label with plain spaces, with none at its ends, with no invisible marks, and with its accents composed. */
    public static String normal(String label) {
        if (Names.isAscii(label)) {
            return label;
        }
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < label.length(); at++) {
            char next = label.charAt(at);
            if ("\u200B\u200E\u200F\u2060\uFEFF\u00AD".indexOf(next) < 0) {
                text.append(Character.getType(next) == Character.SPACE_SEPARATOR ? ' ' : next);
            }
        }
        return Normalizer.normalize(text, Normalizer.Form.NFC).strip();
    }
}
