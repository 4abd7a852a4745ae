package io.tucket.converters.netcdf;

import io.jhdf.HdfFile;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.tucket.formats.input.CellWriter;
import io.tucket.formats.input.Converter;
import io.tucket.formats.input.Format;
import io.tucket.formats.input.InputFile;
import io.tucket.formats.input.Unpacking;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.util.List;

/** Writes the readings of a NetCDF-4 file as rows, in the order of its times. */
public final class NetCdfConverter implements Converter {
    @Override
    public Format format() {
        return Format.NETCDF;
    }

    @Override
    public void convert(InputFile file, Unpacking unpacking) throws IOException {
        Fletcher32.install();
        // Given a path, the library would map each chunk, and a process may have only so many mappings.
        try (SeekableByteChannel channel = Files.newByteChannel(file.content());
                HdfFile hdf = new HdfFile(channel, file.content().toUri())) {
            if (hdf.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > channel.size()) {
                throw new IOException("it is shorter than its header says");
            }
            Attributes global = new Attributes(hdf, hdf.getHdfBackingStorage());
            List<Variable> all = Variables.of(file, hdf, global);
            Grid grid = Grid.choose(file, all, unpacking);
            int[] sizes = grid.dimensions().stream().mapToInt(grid::length).toArray();
            if (StoredArray.count(sizes) == 0) {
                throw file.refusal("this NetCDF file has no readings, since one of their dimensions is empty");
            }
            // Values that were never written take no room in the file.
            unpacking.rowLimit().add(StoredArray.count(sizes), file, StoredArray.ADVICE);
            // CF puts times with no zone in UTC, but xarray writes local times in the same way and claims no
            // convention.
            boolean followsCf = global.text("Conventions").matches("(?is).*(CF|COARDS).*");
            VariableReader reader = new VariableReader(file, unpacking, followsCf);
            GridColumns table = new GridColumns(
                    grid, all, reader, text -> unpacking.say("warning: in " + file.name() + ", " + text));
            try (CellWriter out =
                    new CellWriter(file, List.copyOf(table.columns.keySet()), unpacking, StoredArray.ADVICE)) {
                write(table, sizes, out);
                unpacking.add(file.converted(out.finish(), InputFile.Kind.CELLS, table.roles()));
            }
            reader.report();
        } catch (UnsupportedHdfException e) {
            throw file.refusal("this file is damaged, or uses a part of HDF5 that Tucket does not read ("
                    + e.getMessage() + "); write it again with xarray, or export its table as Parquet");
        }
    }

    /** A place with no time and no value only pads the array. */
    private static void write(GridColumns table, int[] sizes, CellWriter out) throws IOException {
        List<GridColumns.Column> columns = List.copyOf(table.columns.values());
        int[] row = new int[sizes.length];
        do {
            if (columns.get(0).cell(row).length > 0 || table.hasValue(row)) {
                for (GridColumns.Column column : columns) {
                    out.add(column.cell(row));
                }
            }
        } while (StoredArray.advance(row, sizes));
    }
}
