package dev.handled.ai;

import io.modelcontextprotocol.server.McpServerFeatures;
import io.modelcontextprotocol.server.McpStatelessServerFeatures;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.ai.mcp.McpToolUtils;
import org.springframework.ai.mcp.annotation.method.tool.AbstractMcpToolMethodCallback;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.ToolCallbackProvider;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.util.MimeType;

/** Replaces the handler of a tool's specification, for each of the four kinds of MCP server. */
record McpToolSpecifications(ToolErrors errors, ApplicationContext context) {

    /** Returns null for a specification that is no tool's, or whose handler the application wrote itself. */
    @Nullable
    Object cover(Object spec) {
        if (spec instanceof McpServerFeatures.SyncToolSpecification sync) {
            return cover(
                    sync.tool(),
                    sync.callHandler(),
                    method -> new McpServerFeatures.SyncToolSpecification(method.tool(), method::call),
                    McpToolUtils::toSyncToolSpecification);
        }
        if (spec instanceof McpServerFeatures.AsyncToolSpecification async) {
            return cover(
                    async.tool(),
                    async.callHandler(),
                    method -> new McpServerFeatures.AsyncToolSpecification(method.tool(), method::callAsync),
                    McpToolUtils::toAsyncToolSpecification);
        }
        if (spec instanceof McpStatelessServerFeatures.SyncToolSpecification sync) {
            return cover(
                    sync.tool(),
                    sync.callHandler(),
                    method -> new McpStatelessServerFeatures.SyncToolSpecification(method.tool(), method::call),
                    McpToolUtils::toStatelessSyncToolSpecification);
        }
        if (spec instanceof McpStatelessServerFeatures.AsyncToolSpecification async) {
            return cover(
                    async.tool(),
                    async.callHandler(),
                    method -> new McpStatelessServerFeatures.AsyncToolSpecification(method.tool(), method::callAsync),
                    McpToolUtils::toStatelessAsyncToolSpecification);
        }
        return null;
    }

    private @Nullable Object cover(
            McpSchema.Tool tool,
            Object handler,
            Function<McpToolMethod, Object> ofMethod,
            BiFunction<ToolCallback, @Nullable MimeType, Object> ofCallback) {
        if (handler instanceof AbstractMcpToolMethodCallback<?, ?> method) {
            return ofMethod.apply(McpToolMethod.inPlaceOf(method, tool, errors, new CallToolResultConverter(context)));
        }
        ToolCallback callback = handler.getClass().getNestHost() == McpToolUtils.class ? callbackOf(tool) : null;
        if (callback == null) {
            return null;
        }
        MimeType type = Binder.get(context.getEnvironment())
                .bind("spring.ai.mcp.server.tool-response-mime-type", Bindable.mapOf(String.class, String.class))
                .map(types -> types.get(tool.name()))
                .map(MimeType::valueOf)
                .orElse(null);
        // Spring AI sends the exception's message as the error result.
        return ofCallback.apply(
                new WatchedToolCallback(
                        callback,
                        errors,
                        failure -> ToolErrors.isDeliberate(failure.getCause())
                                ? failure
                                : new IllegalStateException(errors.textFor(
                                        Objects.requireNonNull(failure.getCause()), failure.getToolDefinition()))),
                type);
    }

    /** Looks where Spring AI found the callback, in its order, since the specification does not show it. */
    private @Nullable ToolCallback callbackOf(McpSchema.Tool tool) {
        Stream<ToolCallback> fromProviders = beans(ToolCallbackProvider.class)
                .filter(provider -> !provider.getClass()
                        .getName()
                        .startsWith("org.springframework.ai.mcp.")) // these call other servers
                .flatMap(provider -> Stream.of(provider.getToolCallbacks()));
        return Stream.concat(beans(ToolCallback.class), fromProviders)
                .filter(each -> each.getToolDefinition().name().equals(tool.name())
                        && each.getToolDefinition().description().equals(tool.description()))
                .findFirst()
                .orElse(null);
    }

    private <T> Stream<T> beans(Class<T> type) {
        ObjectProvider<List<T>> lists = context.getBeanProvider(ResolvableType.forClassWithGenerics(List.class, type));
        return Stream.concat(
                lists.stream().flatMap(List::stream),
                context.getBeanProvider(type).orderedStream());
    }
}
