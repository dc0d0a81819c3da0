package dev.handled.ai;

import dev.handled.Result;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** Replaces the errors in a result that a tool has built itself, whose structured content and metadata the server would write only later. */
final class CallToolResultConverter {

    private static final String SERVERS_MAPPER = "mcpServerJsonMapper";

    private final Supplier<JsonMapper> mapper;

    CallToolResultConverter(BeanFactory beans) {
        this.mapper = SingletonSupplier.of(() -> (beans.containsBean(SERVERS_MAPPER)
                        ? beans.getBean(SERVERS_MAPPER, JsonMapper.class)
                        : JsonMapper.shared())
                .rebuild()
                .addModule(new SimpleModule(ResultSerializers.class.getName())
                        .setSerializerModifier(new ResultSerializers()))
                .build());
    }

    CallToolResult withProblems(CallToolResult built, Function<Throwable, String> describer) {
        if (built.structuredContent() == null
                && built.meta() == null
                && built.content().stream().allMatch(item -> item.meta() == null)) {
            return built;
        }
        Function<Function<Throwable, String>, String> write = forErrors ->
                ToolValues.withProblems(forErrors, () -> mapper.get().writeValueAsString(built));
        String json = write.apply(describer);
        // Keep the original if it holds neither an error nor a used-up stream, in which case it gives the same JSON
        // again.
        if (Result.of(() -> write.apply(failure -> "null")).equals(Result.ok(json))) {
            return built;
        }
        return mapper.get()
                .readerFor(CallToolResult.class)
                .with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .readValue(json);
    }
}
