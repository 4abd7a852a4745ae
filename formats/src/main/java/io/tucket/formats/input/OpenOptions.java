package io.tucket.formats.input;

import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings that bear on unpacking and converting. A setting that is null or empty is worked out.
 *
 * @param values the variables of a NetCDF file, or the array of an .npz
 * @param allParts whether to give every sheet and array, without choosing among them
 */
public record OpenOptions(
        @Nullable Charset encoding,
        @Nullable Character separator,
        @Nullable Character decimal,
        List<String> values,
        List<String> sheets,
        boolean allParts) {
    public static final OpenOptions NONE = new OpenOptions(null, null, null, List.of(), List.of(), false);
    public static final OpenOptions ALL_PARTS = new OpenOptions(null, null, null, List.of(), List.of(), true);
}
