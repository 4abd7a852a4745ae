package io.tucket.formats.table;

import io.tucket.avro.FileSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a table's cells cannot say of themselves. Each setting is written as its flag is, and is null if not given.
 *
 * @param features the column, or the header's row, that names the features
 * @param partColumns the value columns that are the equal parts of each row's period
 * @param flagColumns the flag columns, an equals sign and the flags that mean valid
 * @param where each is a column, an equals sign and the cells of the rows to use
 * @param stamps start or end
 * @param angles the features that are averaged on the circle
 */
public record Layout(
        @Nullable String features,
        @Nullable List<String> partColumns,
        @Nullable String flagColumns,
        @Nullable List<String> where,
        @Nullable String stamps,
        @Nullable List<String> angles) {
    public static final Layout NONE = new Layout(null, null, null, null, null, null);

    /** These settings, with a network's own in place of those that are not given. */
    public Layout or(FileSettings kept) {
        return new Layout(
                features != null ? features : kept.getFeatures(),
                partColumns != null ? partColumns : kept.getPartColumns(),
                flagColumns != null ? flagColumns : kept.getFlagColumns(),
                where != null ? where : kept.getWhere(),
                stamps != null ? stamps : kept.getStamps(),
                angles != null ? angles : kept.getAngles());
    }

    void keepIn(FileSettings settings) {
        Layout all = or(settings);
        settings.setFeatures(all.features);
        settings.setPartColumns(all.partColumns);
        settings.setFlagColumns(all.flagColumns);
        settings.setWhere(all.where);
        settings.setStamps(all.stamps);
        settings.setAngles(all.angles);
    }
}
