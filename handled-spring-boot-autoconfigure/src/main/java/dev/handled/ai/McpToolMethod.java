package dev.handled.ai;

import dev.handled.Result;
import io.modelcontextprotocol.common.McpTransportContext;
import io.modelcontextprotocol.server.McpAsyncServerExchange;
import io.modelcontextprotocol.server.McpSyncServerExchange;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.ai.mcp.annotation.context.DefaultMcpAsyncRequestContext;
import org.springframework.ai.mcp.annotation.context.DefaultMcpSyncRequestContext;
import org.springframework.ai.mcp.annotation.context.McpRequestContextTypes;
import org.springframework.ai.mcp.annotation.method.tool.AbstractMcpToolMethodCallback;
import org.springframework.ai.mcp.annotation.method.tool.AbstractSyncMcpToolMethodCallback;
import org.springframework.ai.mcp.annotation.method.tool.ReturnMode;
import org.springframework.ai.mcp.annotation.method.tool.utils.McpJsonSchemaGenerator;
import org.springframework.core.ResolvableType;
import org.springframework.util.Assert;
import org.springframework.util.ReflectionUtils;
import reactor.core.publisher.Mono;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/**
 * Calls an {@code @McpTool} method on any kind of server. Spring AI's own callbacks turn an exception into its message before
 * anything else can see it, so this one takes their place, and inherits their binding of arguments and conversion of values.
 */
final class McpToolMethod extends AbstractSyncMcpToolMethodCallback<Object, McpRequestContextTypes<?>> {

    private final McpSchema.Tool tool;
    private final ToolErrors errors;
    private final CallToolResultConverter ownResults;

    private McpToolMethod(
            ReturnMode mode,
            Method method,
            Object bean,
            McpSchema.Tool tool,
            ToolErrors errors,
            CallToolResultConverter ownResults) {
        super(mode, method, bean);
        this.tool = tool;
        this.errors = errors;
        this.ownResults = ownResults;
    }

    static McpToolMethod inPlaceOf(
            AbstractMcpToolMethodCallback<?, ?> original,
            McpSchema.Tool tool,
            ToolErrors errors,
            CallToolResultConverter ownResults) {
        Method method = (Method) inherited(original, "toolMethod");
        ReturnMode mode = (ReturnMode) inherited(original, "returnMode");
        McpSchema.Tool described = tool;
        if (method.getReturnType() == Result.class && tool.outputSchema() != null) {
            Map<String, Object> ofValue = JsonMapper.shared()
                    .readValue(
                            McpJsonSchemaGenerator.generateFromType(ResolvableType.forMethodReturnType(method)
                                    .getGeneric(0)
                                    .getType()),
                            new TypeReference<>() {});
            boolean structured = "object".equals(ofValue.get("type"));
            mode = structured ? mode : ReturnMode.TEXT;
            described = new McpSchema.Tool(
                    tool.name(),
                    tool.title(),
                    tool.description(),
                    tool.inputSchema(),
                    structured ? ofValue : null,
                    tool.annotations(),
                    tool.meta(),
                    tool.icons());
        }
        return new McpToolMethod(mode, method, inherited(original, "toolObject"), described, errors, ownResults);
    }

    /** Reads one of the fields that the base class offers to its subclasses. */
    private static Object inherited(Object callback, String name) {
        Field field =
                Objects.requireNonNull(ReflectionUtils.findField(AbstractMcpToolMethodCallback.class, name), name);
        ReflectionUtils.makeAccessible(field);
        return Objects.requireNonNull(ReflectionUtils.getField(field, callback), name);
    }

    McpSchema.Tool tool() {
        return tool;
    }

    CallToolResult call(Object exchange, CallToolRequest request) {
        try {
            return resultOf(invoke(exchange, request));
        } catch (RuntimeException | Error failure) {
            return errorResult(failure);
        }
    }

    Mono<CallToolResult> callAsync(Object exchange, CallToolRequest request) {
        return Mono.<Object>defer(() -> {
                    try {
                        return Mono.from((Publisher<?>) invoke(exchange, request));
                    } catch (RuntimeException | Error failure) {
                        return Mono.error(failure); // Reactor would rethrow a LinkageError
                    }
                })
                .map(this::resultOf)
                .switchIfEmpty(Mono.fromSupplier(() -> resultOf(null)))
                .onErrorResume(failure -> Mono.fromSupplier(() -> errorResult(failure)));
    }

    private Object invoke(Object exchange, CallToolRequest request) {
        Map<String, Object> arguments = Objects.requireNonNullElse(request.arguments(), Map.of());
        Object[] values;
        try {
            values = buildMethodArguments(exchange, arguments, request);
        } catch (RuntimeException failure) {
            for (Parameter parameter : toolMethod.getParameters()) {
                Result.of(() -> Optional.ofNullable(buildTypedArgument(
                                arguments.get(parameter.getName()), parameter.getParameterizedType())))
                        .mapErr(cause -> ToolErrors.unconvertible(parameter.getName(), cause))
                        .orElseThrow();
            }
            throw failure;
        }
        for (int i = 0; i < values.length; i++) {
            if (values[i] == null && toolMethod.getParameterTypes()[i].isPrimitive()) {
                throw ToolErrors.missing(toolMethod.getParameters()[i].getName());
            }
        }
        return callMethod(values);
    }

    @SuppressWarnings("NullAway") // Spring AI writes null as text
    private CallToolResult resultOf(@Nullable Object returned) {
        Object value = ToolValues.unwrap(returned);
        return value instanceof CallToolResult own
                ? ownResults.withProblems(own, this::textFor)
                : ToolValues.withProblems(this::textFor, () -> convertValueToCallToolResult(value));
    }

    private CallToolResult errorResult(Throwable failure) {
        if (failure instanceof McpError deliberate && ToolErrors.isDeliberate(failure)) {
            throw deliberate;
        }
        return CallToolResult.builder()
                .isError(true)
                .addTextContent(textFor(failure))
                .build();
    }

    private String textFor(Throwable failure) {
        McpSchema.ToolAnnotations hints = tool.annotations();
        boolean harmless = hints != null
                && (Boolean.TRUE.equals(hints.readOnlyHint()) || Boolean.TRUE.equals(hints.idempotentHint()));
        return errors.textFor(
                failure, tool.name(), JsonMapper.shared().writeValueAsString(tool.inputSchema()), !harmless);
    }

    @Override
    protected boolean isExchangeOrContextType(Class<?> type) {
        return McpSyncServerExchange.class.isAssignableFrom(type)
                || McpAsyncServerExchange.class.isAssignableFrom(type);
    }

    @Override
    protected McpRequestContextTypes<?> createRequestContext(Object exchange, CallToolRequest request) {
        if (exchange instanceof McpSyncServerExchange sync) {
            return DefaultMcpSyncRequestContext.builder()
                    .request(request)
                    .exchange(sync)
                    .build();
        }
        Assert.state(exchange instanceof McpAsyncServerExchange, "A tool of a stateless server has no request context");
        return DefaultMcpAsyncRequestContext.builder()
                .request(request)
                .exchange((McpAsyncServerExchange) exchange)
                .build();
    }

    @Override
    protected McpTransportContext resolveTransportContext(Object exchange) {
        if (exchange instanceof McpSyncServerExchange sync) {
            return sync.transportContext();
        }
        return exchange instanceof McpAsyncServerExchange async
                ? async.transportContext()
                : (McpTransportContext) exchange;
    }
}
