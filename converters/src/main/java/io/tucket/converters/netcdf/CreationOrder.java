package io.tucket.converters.netcdf;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lists a group's members as they were written, which is the order of the features. The library lists them by a hash. */
final class CreationOrder {
    private CreationOrder() {}

    static List<Node> members(Group group, HdfBackingStorage storage) {
        Map<String, Long> order = new HashMap<>();
        links(ObjectHeader.readObjectHeader(storage, group.getAddress()), storage)
                .forEach(link -> order.put(link.getLinkName(), link.getCreationOrder()));
        return group.getChildren().values().stream()
                .sorted(Comparator.comparing((Node node) -> order.getOrDefault(node.getName(), 0L))
                        .thenComparing(Node::getName))
                .toList();
    }

    private static List<LinkMessage> links(ObjectHeader header, HdfBackingStorage storage) {
        List<LinkInfoMessage> infos = header.getMessagesOfType(LinkInfoMessage.class);
        if (infos.isEmpty() || infos.get(0).getBTreeNameIndexAddress() == Constants.UNDEFINED_ADDRESS) {
            return header.getMessagesOfType(LinkMessage.class);
        }
        FractalHeap heap = new FractalHeap(storage, infos.get(0).getFractalHeapAddress());
        return new BTreeV2<LinkNameForIndexedGroupRecord>(storage, infos.get(0).getBTreeNameIndexAddress())
                .getRecords().stream()
                        .map(link -> LinkMessage.fromBuffer(heap.getId(link.getId()), storage.getSuperblock()))
                        .toList();
    }
}
