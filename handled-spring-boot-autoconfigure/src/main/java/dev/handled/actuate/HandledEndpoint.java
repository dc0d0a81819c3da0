package dev.handled.actuate;

import dev.handled.HandleRegistry;
import dev.handled.HandleSource;
import dev.handled.catalog.ProblemCatalog;
import dev.handled.catalog.ProblemType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Lists the handles in lookup order, and the declared problems. */
@Endpoint(id = "handled")
final class HandledEndpoint {

    private final HandleRegistry registry;
    private final ProblemCatalog catalog;

    public HandledEndpoint(HandleRegistry registry, ProblemCatalog catalog) {
        this.registry = registry;
        this.catalog = catalog;
    }

    @ReadOperation
    public Map<String, List<Map<String, Object>>> handles() {
        return OperationResponseBody.of(Map.of(
                "handles",
                registry.sources().stream().map(HandledEndpoint::describe).toList(),
                "problems",
                catalog.types().stream().map(HandledEndpoint::describe).toList()));
    }

    private static Map<String, Object> describe(HandleSource source) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("name", source.name());
        entry.put("property", source.property().getName());
        entry.put("errorType", source.errorType().getName());
        entry.put("builtIn", source.builtIn());
        return entry;
    }

    private static Map<String, Object> describe(ProblemType<?> type) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("code", type.code());
        entry.put("status", type.status());
        entry.put("errorType", type.errorType().getName());
        type.title().ifPresent(title -> entry.put("title", title));
        type.description().ifPresent(description -> entry.put("description", description));
        entry.put("members", type.memberNames());
        return entry;
    }
}
