package io.tucket.formats.input;

import java.io.IOException;

/** Turns a file of a format that needs a library into files that this module reads. It is found at run time. */
public interface Converter {
    Format format();

    /** Adds what the file holds to the unpacking. Any failure but an {@link Unpacking.ScratchFailure} blames the file. */
    void convert(InputFile file, Unpacking out) throws IOException;
}
