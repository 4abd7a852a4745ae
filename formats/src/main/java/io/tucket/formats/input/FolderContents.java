package io.tucket.formats.input;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The data files of a folder that others are changing, by name. A fault in one entry hides no other.
 *
 * @param passedOver everything else but hidden names, each with the cause
 */
public record FolderContents(List<Path> files, Map<Path, String> passedOver) {
    public static FolderContents of(Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        Map<Path, String> passedOver = new TreeMap<>();
        Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path inner, BasicFileAttributes attributes) {
                return isHidden(inner) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (!attributes.isRegularFile()) {
                    passOver(file, "it is a broken link, a pipe or a device");
                } else if (InputFiles.isDataName(String.valueOf(file.getFileName()))) {
                    files.add(file);
                } else {
                    passOver(
                            file,
                            String.valueOf(file.getFileName()).startsWith("_")
                                    ? "its name starts with an underscore"
                                    : "its name does not end in " + InputFiles.ENDINGS + ", or in one of them and .gz");
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException e) {
                if (!(e instanceof NoSuchFileException)) {
                    passOver(file, e instanceof AccessDeniedException ? "permission denied" : e.toString());
                } else if (file.equals(folder)) {
                    passOver(file, "it does not exist");
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult postVisitDirectory(Path inner, @Nullable IOException e) {
                return e == null ? FileVisitResult.CONTINUE : visitFileFailed(inner, e);
            }

            private void passOver(Path path, String cause) {
                if (!isHidden(path)) {
                    passedOver.put(path, cause);
                }
            }

            private boolean isHidden(Path path) {
                return !path.equals(folder) && InputFiles.isHidden(String.valueOf(path.getFileName()));
            }
        });
        return new FolderContents(files.stream().sorted().toList(), passedOver);
    }
}
