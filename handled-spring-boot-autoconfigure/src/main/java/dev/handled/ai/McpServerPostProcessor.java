package dev.handled.ai;

import dev.handled.Result;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/**
 * Covers the tools in the specification beans of an MCP server, and names at start-up whatever can still send an exception's
 * message. It finds those by name alone, so that it also does on a version of Spring AI that the rest does not fit.
 */
final class McpServerPostProcessor implements BeanPostProcessor, SmartInitializingSingleton {

    private static final Pattern SPECIFICATION =
            Pattern.compile("io\\.modelcontextprotocol\\..*ync(Tool|Resource|Prompt)\\w*Specification");
    private static final Pattern ANNOTATION =
            Pattern.compile("org\\.springframework\\.ai\\.mcp\\..*\\.Mcp(Tool|Resource|Prompt)");

    private final ToolErrors errors;
    private final ApplicationContext context;
    private final Set<String> covered = ConcurrentHashMap.newKeySet();
    private final Set<String> uncovered = new ConcurrentSkipListSet<>();
    private volatile @Nullable Throwable mismatch;

    McpServerPostProcessor(ToolErrors errors, ApplicationContext context) {
        this.errors = errors;
        this.context = context;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof List<?> list
                && !list.isEmpty()
                && list.get(0) != null
                && SPECIFICATION.matcher(list.get(0).getClass().getName()).matches()) {
            return list.stream().map(this::cover).collect(Collectors.toCollection(ArrayList::new));
        }
        return cover(bean);
    }

    private Object cover(Object spec) {
        Matcher kind = SPECIFICATION.matcher(spec.getClass().getName());
        if (!kind.matches()) {
            return spec;
        }
        Object replaced = null;
        try {
            replaced = new McpToolSpecifications(errors, context).cover(spec);
        } catch (LinkageError | RuntimeException doesNotFit) {
            mismatch = doesNotFit;
        }
        (replaced != null ? covered : uncovered).add(label(kind.group(1), nameOf(spec)));
        return replaced != null ? replaced : spec;
    }

    /** A specification is a record whose first component is the tool, resource or prompt. */
    private static String nameOf(Object spec) {
        return Result.of(() -> {
                    Object subject = spec.getClass()
                            .getRecordComponents()[0]
                            .getAccessor()
                            .invoke(spec);
                    return String.valueOf(subject.getClass().getMethod("name").invoke(subject));
                })
                .orElse(spec.getClass().getSimpleName());
    }

    private static String label(String kind, String name) {
        return kind.toLowerCase(Locale.ROOT) + " '" + name + "'";
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (String name : context.getBeanNamesForType(Object.class, true, false)) {
            Class<?> type = context.getType(name, false);
            if (type != null && !type.getName().startsWith("org.springframework.")) {
                // A bean may name an optional library's classes in methods that are never called.
                Stream.of(Result.of(() -> ReflectionUtils.getUniqueDeclaredMethods(ClassUtils.getUserClass(type)))
                                .orElse(new Method[0]))
                        .forEach(this::check);
            }
        }
        if (!uncovered.isEmpty()) {
            LogFactory.getLog("dev.handled.ai")
                    .warn(
                            "handled.ai.enabled does not cover these, so their failures are not logged and may show an exception's message or an Err's fields to the client: "
                                    + String.join(", ", uncovered) + ". Catch their exceptions yourself"
                                    + (mismatch != null
                                            ? ", or use Spring AI 2.0, since this version does not fit: " + mismatch
                                            : "."));
        }
    }

    private void check(Method method) {
        MergedAnnotations.from(method).forEach(annotation -> {
            Matcher kind = ANNOTATION.matcher(annotation.getType().getName());
            if (kind.matches()) {
                String name = annotation
                        .getValue("name", String.class)
                        .filter(StringUtils::hasText)
                        .orElse(method.getName());
                if (!covered.contains(label(kind.group(1), name))) {
                    uncovered.add(label(kind.group(1), name));
                }
            }
        });
    }
}
