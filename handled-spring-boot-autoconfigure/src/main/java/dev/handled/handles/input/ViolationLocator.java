package dev.handled.handles.input;

import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.internal.text.MessageLookup;
import dev.handled.property.Violation;
import java.beans.PropertyDescriptor;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.MatrixVariable;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;

/** Finds the place in a request that a method's parameter, or a path inside it, was bound from. */
final class ViolationLocator {

    private final ClientNames json;
    private final boolean web;

    private final Supplier<MessageLookup> messages;

    ViolationLocator(ClientNames json, boolean web, Supplier<MessageLookup> messages) {
        this.messages = messages;
        this.json = json;
        this.web = web;
    }

    ClientNames json() {
        return json;
    }

    /** Returns the texts for the request that is failing on this thread. */
    ViolationMessages texts() {
        return new ViolationMessages(messages.get());
    }

    boolean isOnTheWeb() {
        return web;
    }

    /**
     * Creates a violation that points at the invalid part of the request.
     *
     * @param parameter null if an object was validated directly, in which case it is treated as the request body
     * @param root the parameter's value
     */
    Violation violation(
            @Nullable MethodParameter parameter,
            @Nullable Object root,
            List<PathSegment> path,
            String code,
            String detail) {
        FailedRequest request = FailedRequestHolder.request();
        if (request != null && request.hasNamedArguments()) {
            return Violation.pointer(
                    (parameter != null ? "/" + argumentName(parameter) : "")
                            + PathSegment.toPointer(
                                    parameter == null || isOfGraphQl(parameter) ? path : json.respell(root, path)),
                    code,
                    detail);
        }
        Violation bound = parameter != null && web ? Web.violation(parameter, root, path, code, detail) : null;
        if (bound != null) {
            return bound;
        }
        if (parameter != null && path.isEmpty() && !(web && Web.isBody(parameter))) {
            return Violation.parameter(nameOf(parameter), code, detail);
        }
        Violation inBody = Violation.pointer(PathSegment.toPointer(json.respell(root, path)), code, detail);
        String part = parameter != null && web ? partName(parameter) : null;
        return part != null
                ? inPart(part, inBody)
                : parameter != null && web && Web.isBody(parameter) ? inStream(inBody, 1) : inBody;
    }

    /**
     * Adds the index of the element, if the body is read as a stream.
     *
     * @param back 1 for the last element that was decoded, and 0 for the one that could not be
     */
    static Violation inStream(Violation fault, int back) {
        FailedRequest request = FailedRequestHolder.request();
        int index = request != null ? request.streamedElements() - back : -1;
        return index < 0 ? fault : Violation.pointer("/" + index + fault.name(), fault.code(), fault.detail());
    }

    /** A multipart body counts as an object whose properties are its parts, as it does in OpenAPI. */
    static Violation inPart(String part, Violation fault) {
        return fault.name().isEmpty()
                ? Violation.parameter(part, fault.code(), fault.detail())
                : Violation.pointer(
                        PathSegment.toPointer(List.of(new PathSegment(part, false))) + fault.name(),
                        fault.code(),
                        fault.detail());
    }

    static @Nullable String partName(MethodParameter parameter) {
        return Web.declaredName(parameter, RequestPart.class);
    }

    /** Spring for GraphQL binds by Java names, whatever Jackson's annotations say. */
    private static boolean isOfGraphQl(MethodParameter parameter) {
        return Stream.concat(
                        Stream.of(parameter.getMethodAnnotations()), Stream.of(parameter.getParameterAnnotations()))
                .anyMatch(
                        annotation -> annotation.annotationType().getName().startsWith("org.springframework.graphql."));
    }

    private static String argumentName(MethodParameter parameter) {
        return MergedAnnotations.from(parameter.getParameterAnnotations())
                .get("org.springframework.graphql.data.method.annotation.Argument")
                .getValue("name", String.class)
                .filter(StringUtils::hasText)
                .orElseGet(() -> nameOf(parameter));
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

        private static final ClientNames FORM =
                (owner, property) -> ClientNames.Spelling.named(FormPaths.nameOf(owner, writable(owner, property)));

        /** A field {@code isAccepted} is bound through {@code setAccepted}. */
        private static String writable(Class<?> owner, String property) {
            String bare = ClientNames.withoutIs(property);
            PropertyDescriptor setter = bare.equals(property) ? null : BeanUtils.getPropertyDescriptor(owner, bare);
            return setter != null && setter.getWriteMethod() != null ? bare : property;
        }

        static boolean isBody(MethodParameter parameter) {
            return parameter.hasParameterAnnotation(RequestBody.class)
                    || HttpEntity.class.isAssignableFrom(parameter.getParameterType());
        }

        static @Nullable String declaredName(MethodParameter parameter, Class<? extends Annotation> type) {
            Annotation annotation = parameter.getParameterAnnotation(type);
            if (annotation == null) {
                return null;
            }
            String declared = MergedAnnotation.from(annotation).getString("name");
            return declared.isEmpty() ? nameOf(parameter) : declared;
        }

        /** Returns null for a value that is in a JSON body or was not bound from the request. */
        static @Nullable Violation violation(
                MethodParameter parameter, @Nullable Object root, List<PathSegment> path, String code, String detail) {
            for (Class<? extends Annotation> type : NAMED) {
                String name = declaredName(parameter, type);
                if (name != null) {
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
            return form ? Violation.parameter(PathSegment.toParameter(FORM.respell(root, path)), code, detail) : null;
        }
    }
}
