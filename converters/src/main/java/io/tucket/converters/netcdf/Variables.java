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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Finds NetCDF's variables and dimensions among the datasets of an HDF5 file. */
final class Variables {
    private static final String ONLY_A_DIMENSION = "This is a netCDF dimension but not a netCDF variable";

    private final Map<Dataset, Attributes> datasets = new LinkedHashMap<>();
    private final Set<Long> groups = new HashSet<>();
    private final Map<Long, String> dimensionByAddress = new HashMap<>();
    private final Map<Long, String> dimensionById = new HashMap<>();

    private Variables() {}

    /** The variables, in the order in which they were written. */
    static List<Variable> of(InputFile file, HdfFile hdf, Attributes global) {
        Variables found = new Variables();
        found.walk(hdf, hdf.getHdfBackingStorage());
        if (found.dimensionByAddress.isEmpty() && !global.has("_NCProperties")) {
            throw file.refusal("this is an HDF5 file but no NetCDF-4, so its dimensions are not known; export its table"
                    + " as CSV or Parquet, or save its array with numpy.save");
        }
        return found.datasets.entrySet().stream()
                .filter(each -> !each.getValue().text("NAME").startsWith(ONLY_A_DIMENSION))
                .flatMap(each -> found.variable(each.getKey(), each.getValue()).stream())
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
                Attributes attributes = new Attributes(dataset, storage);
                datasets.put(dataset, attributes);
                if (attributes.text("CLASS").equals("DIMENSION_SCALE")) {
                    dimensionByAddress.put(dataset.getAddress(), name(dataset));
                    numbers(attributes, "_Netcdf4Dimid").forEach(id -> dimensionById.put(id, name(dataset)));
                }
            }
        }
    }

    private Optional<Variable> variable(Dataset dataset, Attributes attributes) {
        int rank = dataset.getDimensions().length;
        List<String> dimensions = new ArrayList<>();
        if (!dimensionByAddress.containsKey(dataset.getAddress())) {
            numbers(attributes, "DIMENSION_LIST").forEach(address -> dimensions.add(dimensionByAddress.get(address)));
        } else if (rank == 1) {
            dimensions.add(name(dataset));
        } else {
            numbers(attributes, "_Netcdf4Coordinates").forEach(id -> dimensions.add(dimensionById.get(id)));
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
                name(dataset), dataset, attributes, List.copyOf(dimensions.subList(0, rank - (isCharacters ? 1 : 0)))));
    }

    private static List<Long> numbers(Attributes attributes, String name) {
        return attributes.numbers(name).stream().map(Number::longValue).toList();
    }

    private static String name(Dataset dataset) {
        return dataset.getPath().substring(1).replace("_nc4_non_coord_", "");
    }
}
