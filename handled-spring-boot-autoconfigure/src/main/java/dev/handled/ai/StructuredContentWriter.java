package dev.handled.ai;

import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** Replaces the errors in a result that a tool has built itself, whose structured content the server would write only later. */
final class StructuredContentWriter {

    private static final String SERVERS_MAPPER = "mcpServerJsonMapper";

    private final Supplier<JsonMapper> mapper;

    StructuredContentWriter(BeanFactory beans) {
        this.mapper = SingletonSupplier.of(() -> (beans.containsBean(SERVERS_MAPPER)
                        ? beans.getBean(SERVERS_MAPPER, JsonMapper.class)
                        : JsonMapper.shared())
                .rebuild()
                .addModule(new SimpleModule(ResultSerializers.class.getName())
                        .setSerializerModifier(new ResultSerializers()))
                .build());
    }

    CallToolResult withProblems(CallToolResult built, Function<Throwable, String> describer) {
        if (built.structuredContent() == null) {
            return built;
        }
        // In a list, so that a Result which is the whole content keeps its shape.
        String json = ToolValues.withProblems(
                describer, () -> mapper.get().writeValueAsString(List.of(built.structuredContent())));
        Object[] content = JsonMapper.shared()
                .readerFor(Object[].class)
                .with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                .readValue(json);
        return new CallToolResult(built.content(), built.isError(), content[0], built.meta());
    }
}
