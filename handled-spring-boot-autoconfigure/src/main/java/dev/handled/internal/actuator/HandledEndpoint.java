package dev.handled.internal.actuator;

import dev.handled.HandleRegistry;
import dev.handled.HandleSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** Lists the handles in lookup order. */
@Endpoint(id = "handled")
public final class HandledEndpoint {

    private final HandleRegistry registry;

    public HandledEndpoint(HandleRegistry registry) {
        this.registry = registry;
    }

    @ReadOperation
    public Map<String, List<Map<String, Object>>> handles() {
        return OperationResponseBody.of(Map.of(
                "handles",
                registry.sources().stream().map(HandledEndpoint::describe).toList()));
    }

    private static Map<String, Object> describe(HandleSource source) {
        Map<String, Object> entry = new LinkedHashMap<>();
        entry.put("name", source.name());
        entry.put("property", source.property().getName());
        entry.put("errorType", source.errorType().getName());
        entry.put("builtIn", source.builtIn());
        return entry;
    }
}
