package dev.handled.internal.input;

import dev.handled.property.Violation;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.http.HttpEntity;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.MatrixVariable;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;

/** Finds the place in a request that a method's parameter, or a path inside it, was bound from. */
final class Inputs {

    private final ClientNames json;
    private final boolean web;

    Inputs(ClientNames json, boolean web) {
        this.json = json;
        this.web = web;
    }

    /**
     * Locates a fault.
     *
     * @param parameter null where an object was validated by itself, which is taken for a body
     * @param root the parameter's value
     */
    Violation violation(
            @Nullable MethodParameter parameter, @Nullable Object root, List<Step> path, String code, String detail) {
        Violation bound = parameter != null && web ? Web.violation(parameter, root, path, code, detail) : null;
        if (bound != null) {
            return bound;
        }
        if (parameter != null && path.isEmpty() && !(web && Web.isBody(parameter))) {
            return Violation.parameter(nameOf(parameter), code, detail);
        }
        return Violation.pointer(Step.toPointer(json.respell(root, path)), code, detail);
    }

    private static String nameOf(MethodParameter parameter) {
        return Objects.requireNonNullElse(parameter.getParameterName(), "arg" + parameter.getParameterIndex());
    }

    /** Loaded only where spring-web is present. */
    private static final class Web {

        private static final List<Class<? extends Annotation>> NAMED = List.of(
                RequestHeader.class,
                RequestParam.class,
                PathVariable.class,
                CookieValue.class,
                MatrixVariable.class,
                RequestPart.class);

        private static final ClientNames FORM = (owner, property) -> {
            Field field = ReflectionUtils.findField(owner, property);
            return ClientNames.Spelling.named(field != null ? FormPaths.nameOf(field) : property);
        };

        static boolean isBody(MethodParameter parameter) {
            return parameter.hasParameterAnnotation(RequestBody.class)
                    || HttpEntity.class.isAssignableFrom(parameter.getParameterType());
        }

        /** Returns null for what is JSON, or is no part of a request. */
        static @Nullable Violation violation(
                MethodParameter parameter, @Nullable Object root, List<Step> path, String code, String detail) {
            for (Class<? extends Annotation> type : NAMED) {
                Annotation annotation = parameter.getParameterAnnotation(type);
                if (annotation != null) {
                    String declared = MergedAnnotation.from(annotation).getString("name");
                    String name = declared.isEmpty() ? nameOf(parameter) : declared;
                    if (type == RequestPart.class && !path.isEmpty()) {
                        return null;
                    }
                    return type == RequestHeader.class
                            ? Violation.header(name, code, detail)
                            : Violation.parameter(name, code, detail);
                }
            }
            Method method = parameter.getMethod();
            boolean form = !isBody(parameter)
                    && !path.isEmpty()
                    && method != null
                    && AnnotatedElementUtils.hasAnnotation(method, RequestMapping.class);
            return form ? Violation.parameter(Step.toParameter(FORM.respell(root, path)), code, detail) : null;
        }
    }
}
