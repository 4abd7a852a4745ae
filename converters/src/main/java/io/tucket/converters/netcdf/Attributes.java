package io.tucket.converters.netcdf;

import io.jhdf.AttributeImpl;
import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Attribute;
import io.jhdf.api.Node;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The attributes of a file or a variable. Those of over 4 KB may be left out, and none that matters is so long. */
final class Attributes {
    private final Map<String, Attribute> byName = new HashMap<>();

    Attributes(Node node, HdfBackingStorage storage) {
        ObjectHeader header = ObjectHeader.readObjectHeader(storage, node.getAddress());
        List<AttributeMessage> messages = new ArrayList<>(header.getMessagesOfType(AttributeMessage.class));
        for (AttributeInfoMessage info : header.getMessagesOfType(AttributeInfoMessage.class)) {
            if (info.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS) {
                AttributeHeap heap = new AttributeHeap(storage, info.getFractalHeapAddress());
                new BTreeV2<AttributeNameForIndexedAttributesRecord>(storage, info.getAttributeNameBTreeAddress())
                        .getRecords()
                        .forEach(record -> read(record, heap, storage).ifPresent(messages::add));
            }
        }
        messages.forEach(message -> byName.put(message.getName(), new AttributeImpl(storage, node, message)));
    }

    /** What the library cannot read is of too odd a type to be an attribute that matters here. */
    private static Optional<AttributeMessage> read(
            AttributeNameForIndexedAttributesRecord record, AttributeHeap heap, HdfBackingStorage storage) {
        try {
            return heap.find(record.getHeapId()).map(bytes -> new AttributeMessage(bytes, storage, record.getFlags()));
        } catch (UnsupportedHdfException e) {
            return Optional.empty();
        }
    }

    boolean has(String name) {
        return byName.containsKey(name);
    }

    /** It is empty if there is no such attribute. */
    String text(String name) {
        return String.join(" ", values(name).map(String::valueOf).toList()).strip();
    }

    List<Number> numbers(String name) {
        return values(name)
                .filter(Number.class::isInstance)
                .map(Number.class::cast)
                .toList();
    }

    private Stream<Object> values(String name) {
        Attribute attribute = byName.get(name);
        List<Object> values = new ArrayList<>();
        if (attribute != null && !attribute.isEmpty()) {
            flatten(attribute.getData(), values);
        }
        return values.stream();
    }

    private static void flatten(Object value, List<Object> values) {
        if (!value.getClass().isArray()) {
            values.add(value);
            return;
        }
        for (int at = 0; at < Array.getLength(value); at++) {
            flatten(Array.get(value, at), values);
        }
    }
}
