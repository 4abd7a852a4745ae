package io.tucket.converters.netcdf;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.StringData;
import io.jhdf.storage.HdfBackingStorage;
import io.tucket.formats.input.InputFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds NetCDF's variables and dimensions among the datasets of an HDF5 file. */
final class Variables {
    private static final String ONLY_A_DIMENSION = "This is a netCDF dimension but not a netCDF variable";

    private final List<Dataset> datasets = new ArrayList<>();
    private final Set<Long> groups = new HashSet<>();
    private final Map<Long, String> dimensionByAddress = new HashMap<>();
    private final Map<Long, String> dimensionById = new HashMap<>();

    private Variables() {}

    /** The variables, in the order in which they were written. */
    static List<Variable> of(InputFile file, HdfFile hdf) {
        Variables found = new Variables();
        found.walk(hdf, hdf.getHdfBackingStorage());
        if (found.dimensionByAddress.isEmpty() && hdf.getAttribute("_NCProperties") == null) {
            throw file.refusal("this is an HDF5 file but no NetCDF-4, so its dimensions are not known; export its table"
                    + " as CSV or Parquet, or save its array with numpy.save");
        }
        return found.datasets.stream()
                .filter(dataset -> !Variable.text(dataset.getAttribute("NAME")).startsWith(ONLY_A_DIMENSION))
                .flatMap(dataset -> found.variable(dataset).stream())
                .toList();
    }

    /** Links are never followed, since one may name another file. */
    private void walk(Group group, HdfBackingStorage storage) {
        if (!groups.add(group.getAddress())) {
            return;
        }
        for (Node node : CreationOrder.members(group, storage)) {
            if (node.isLink()) {
                continue;
            }
            if (node instanceof Group inner) {
                walk(inner, storage);
            } else if (node instanceof Dataset dataset) {
                datasets.add(dataset);
                if (Variable.text(dataset.getAttribute("CLASS")).equals("DIMENSION_SCALE")) {
                    dimensionByAddress.put(dataset.getAddress(), name(dataset));
                    numbers(dataset, "_Netcdf4Dimid").forEach(id -> dimensionById.put(id, name(dataset)));
                }
            }
        }
    }

    private Optional<Variable> variable(Dataset dataset) {
        int rank = dataset.getDimensions().length;
        List<String> dimensions = new ArrayList<>();
        if (!dimensionByAddress.containsKey(dataset.getAddress())) {
            numbers(dataset, "DIMENSION_LIST").forEach(address -> dimensions.add(dimensionByAddress.get(address)));
        } else if (rank == 1) {
            dimensions.add(name(dataset));
        } else {
            numbers(dataset, "_Netcdf4Coordinates").forEach(id -> dimensions.add(dimensionById.get(id)));
        }
        if (dimensions.size() != rank
                || dimensions.contains(null)
                || Set.copyOf(dimensions).size() != rank) {
            return Optional.empty();
        }
        boolean isCharacters = dataset.getDataType() instanceof StringData text
                && text.getSize() == 1
                && rank > 0
                && !dimensions.equals(List.of(name(dataset)));
        return Optional.of(new Variable(
                name(dataset), dataset, List.copyOf(dimensions.subList(0, rank - (isCharacters ? 1 : 0)))));
    }

    private static List<Long> numbers(Dataset dataset, String attribute) {
        return Variable.values(dataset.getAttribute(attribute)).stream()
                .map(value -> ((Number) value).longValue())
                .toList();
    }

    private static String name(Dataset dataset) {
        return dataset.getPath().substring(1).replace("_nc4_non_coord_", "");
    }
}
