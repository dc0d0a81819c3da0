package dev.handled.test;

import dev.handled.catalog.ProblemCatalog;
import dev.handled.internal.catalog.BuiltInCodes;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.catalog.DefaultProblemType;
import dev.handled.internal.catalog.JsonType;
import dev.handled.internal.text.JsonObject;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.Assert;

/** The error codes that clients rely on, with one line of JSON for each. */
record ContractSnapshot(NavigableMap<String, Entry> codes) {

    /** The fields are JSON types by path, such as {@code parcels[].grams}, so that a new nested field is only an addition. */
    record Entry(NavigableSet<Integer> statuses, NavigableMap<String, String> fields) {

        Entry() {
            this(new TreeSet<>(), new TreeMap<>());
        }
    }

    static ContractSnapshot of(ProblemCatalog catalog) {
        Assert.isInstanceOf(DefaultProblemCatalog.class, catalog, "'catalog' must be the starter's bean");
        DefaultProblemCatalog own = (DefaultProblemCatalog) catalog;
        Stream<DefaultProblemType<?>> renamed =
                BuiltInCodes.all().stream().filter(each -> own.renames().of(each.code(), each.status()) != null);
        NavigableMap<String, Entry> codes = new TreeMap<>();
        Stream.concat(own.declared().stream(), renamed).map(own::asSent).forEach(problem -> {
            Entry entry = codes.computeIfAbsent(problem.code(), code -> new Entry());
            entry.statuses().add(problem.status());
            problem.memberTypes().forEach((name, type) -> addField(name, type, List.of(), entry.fields()));
            problem.argumentNames()
                    .forEach(name -> addField(name, ResolvableType.forClass(Object.class), List.of(), entry.fields()));
        });
        return new ContractSnapshot(codes);
    }

    private static void addField(
            String path, ResolvableType type, List<Class<?>> enclosing, Map<String, String> fields) {
        String name = JsonType.of(type).name();
        fields.merge(path, name, (earlier, later) -> earlier.equals(later) ? later : "any");
        Class<?> raw = type.toClass();
        if (name.equals("array")) {
            addField(
                    path + "[]",
                    JsonType.sentAs(
                            type.isArray()
                                    ? type.getComponentType()
                                    : type.asCollection().getGeneric()),
                    enclosing,
                    fields);
        } else if (name.equals("object") && raw.isRecord() && !enclosing.contains(raw)) {
            List<Class<?>> inside =
                    Stream.concat(enclosing.stream(), Stream.of(raw)).toList();
            for (RecordComponent part : raw.getRecordComponents()) {
                addField(
                        path + "." + part.getName(),
                        JsonType.sentAs(ResolvableType.forType(part.getGenericType(), type)),
                        inside,
                        fields);
            }
        }
    }

    /** Throws an {@code IllegalArgumentException} for anything but what {@link #toJson} writes, in any layout. */
    static ContractSnapshot parse(String json) {
        NavigableMap<String, Entry> codes = new TreeMap<>();
        JsonParserFactory.getJsonParser().parseMap(json).forEach((code, value) -> {
            if (!(value instanceof Map<?, ?> parts
                    && parts.get("statuses") instanceof List<?> statuses
                    && (parts.containsKey("fields") ? parts.get("fields") : Map.of()) instanceof Map<?, ?> fields)) {
                throw new IllegalArgumentException(
                        "The entry '" + code + "' needs a list of 'statuses', and may have an object of 'fields'");
            }
            Entry entry = new Entry();
            statuses.forEach(status -> entry.statuses().add((int) Double.parseDouble(String.valueOf(status))));
            fields.forEach((path, type) -> entry.fields().put(String.valueOf(path), String.valueOf(type)));
            codes.put(code, entry);
        });
        return new ContractSnapshot(codes);
    }

    String toJson() {
        return codes.entrySet().stream()
                .map(code -> "\n  " + JsonObject.plain(code.getKey()) + ": {\"statuses\": "
                        + code.getValue().statuses()
                        + (code.getValue().fields().isEmpty()
                                ? ""
                                : ", \"fields\": "
                                        + JsonObject.plain(code.getValue().fields()))
                        + "}")
                .collect(Collectors.joining(",", "{", "\n}\n"));
    }

    List<String> breaksSince(ContractSnapshot earlier) {
        List<String> changes = new ArrayList<>();
        earlier.codes.forEach((code, was) -> {
            Entry now = codes.get(code);
            if (now == null) {
                changes.add(code + " was removed");
                return;
            }
            if (!now.statuses().equals(was.statuses())) {
                changes.add(code + " has the status " + now.statuses() + " instead of " + was.statuses());
            }
            was.fields().forEach((path, type) -> {
                String typeNow = now.fields().get(path);
                if (!type.equals(typeNow)) {
                    changes.add(code
                            + (typeNow == null
                                    ? " lost the field " + path
                                    : " has the field " + path + " as " + typeNow + " instead of " + type));
                }
            });
        });
        return changes;
    }

    List<String> additionsSince(ContractSnapshot earlier) {
        List<String> changes = new ArrayList<>();
        codes.forEach((code, now) -> {
            Entry was = earlier.codes.get(code);
            if (was == null) {
                changes.add(code + " is new");
            } else {
                now.fields().keySet().stream()
                        .filter(path -> !was.fields().containsKey(path))
                        .forEach(path -> changes.add(code + " has the new field " + path));
            }
        });
        return changes;
    }
}
