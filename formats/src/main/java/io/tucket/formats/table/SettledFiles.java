package io.tucket.formats.table;

import static java.util.Objects.requireNonNullElse;

import io.tucket.avro.Definition;
import io.tucket.avro.FileSettings;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Reads and changes what a network's first files settled, which its definition keeps. */
public final class SettledFiles {
    private SettledFiles() {}

    public static FileSettings of(Definition definition) {
        return requireNonNullElse(definition.getFiles(), new FileSettings());
    }

    /** Changes a copy, since definitions share their parts. A definition with nothing to keep does not get the field. */
    public static void change(Definition definition, Consumer<FileSettings> change) {
        FileSettings settings = FileSettings.newBuilder(of(definition)).build();
        change.accept(settings);
        definition.setFiles(settings.equals(new FileSettings()) ? null : settings);
    }

    /** The values that mean no data: the network's, and those that the user gives now. */
    public static List<String> missing(Definition definition, TableOptions options) {
        return Stream.concat(
                        requireNonNullElse(of(definition).getMissing(), List.<String>of()).stream(),
                        options.missing().stream())
                .distinct()
                .toList();
    }

    public static NoDataMarks marks(Definition definition, TableOptions options) {
        return new NoDataMarks(missing(definition, options));
    }

    public static void keepMissing(Definition definition, TableOptions options) {
        if (!options.missing().isEmpty()) {
            change(definition, settings -> settings.setMissing(missing(definition, options)));
        }
    }
}
