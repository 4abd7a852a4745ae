package io.tucket.formats.table;

import io.tucket.avro.FileSettings;
import io.tucket.formats.text.Names;
import io.tucket.protocol.BadInput;
import io.tucket.protocol.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    private static final Pattern NEXT_CONDITION = Pattern.compile(",([^,=]+)=");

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

    /** Whether it changes which of a table's cells make a row. */
    public boolean reshapes() {
        return features != null || partColumns != null || flagColumns != null || where != null;
    }

    /**
     * The cells that {@link #where} wants in each column. A part with an equals sign starts the next column's, so that
     * one text can hold several conditions.
     */
    Map<String, List<String>> conditions() {
        Map<String, List<String>> wanted = new LinkedHashMap<>();
        for (String condition : where == null ? List.<String>of() : where) {
            int equals = condition.indexOf('=');
            if (equals < 1) {
                throw new BadInput(
                        "--where must be COL=V or COL=V,V, such as Validity=1, not " + Text.quote(condition));
            }
            String column = condition.substring(0, equals);
            String texts = condition.substring(equals + 1);
            Matcher next = NEXT_CONDITION.matcher(texts);
            int from = 0;
            while (next.find()) {
                add(wanted, column, texts.substring(from, next.start()));
                column = next.group(1);
                from = next.end();
            }
            add(wanted, column, texts.substring(from));
        }
        return wanted;
    }

    /** A label may hold a comma itself, so the whole list counts too. */
    private static void add(Map<String, List<String>> wanted, String column, String list) {
        List<String> cells = wanted.computeIfAbsent(column.strip(), _column -> new ArrayList<>());
        cells.add(list.strip());
        cells.addAll(List.of(list.strip().split(" *, *", -1)));
    }

    /** Whether rows are chosen by this column, which then holds no readings. */
    boolean choosesBy(String column) {
        return where != null && Names.find(List.copyOf(conditions().keySet()), column) >= 0;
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
