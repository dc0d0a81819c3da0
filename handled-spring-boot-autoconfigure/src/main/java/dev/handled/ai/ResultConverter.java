package dev.handled.ai;

import dev.handled.Result;
import java.awt.image.RenderedImage;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.tool.definition.ToolDefinition;
import org.springframework.ai.tool.execution.DefaultToolCallResultConverter;
import org.springframework.ai.tool.execution.ToolCallResultConverter;
import org.springframework.ai.tool.execution.ToolExecutionException;

/**
 * Lets a {@code @Tool} method return a {@link Result}. An {@code Ok} is written as its value, and an {@code Err} or a returned {@code Problem} fails the tool
 * as a thrown error does:
 *
 * <pre>{@code
 * @Tool(description = "Finds an order", resultConverter = ResultConverter.class)
 * Result<Order, OrderError> order(long id)
 * }</pre>
 *
 * <p>An {@code @McpTool} needs no converter.
 *
 * @since 0.4.0
 */
public final class ResultConverter implements ToolCallResultConverter {

    /** A converter is not told which tool it serves. With {@code handled.ai.enabled}, the tool's own definition replaces this one. */
    private static final ToolDefinition UNKNOWN = ToolDefinition.builder()
            .name("unknown")
            .description("A tool that returns a Result")
            .inputSchema("{}")
            .build();

    private final ToolCallResultConverter standard = new DefaultToolCallResultConverter();

    /** Called by Spring AI. */
    public ResultConverter() {}

    @Override
    public String convert(@Nullable Object returned, @Nullable Type type) {
        Object value;
        try {
            value = ToolValues.unwrap(returned);
            value = value instanceof RenderedImage
                    ? value
                    : ToolValues.withProblems(value, WatchedToolCallback::describeForCurrent);
        } catch (RuntimeException failure) {
            throw new ToolExecutionException(UNKNOWN, failure);
        }
        return standard.convert(value, type);
    }
}
