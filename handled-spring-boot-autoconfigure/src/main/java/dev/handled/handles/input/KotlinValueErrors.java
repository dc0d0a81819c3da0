package dev.handled.handles.input;

import dev.handled.Handle;
import dev.handled.internal.exception.ExceptionOrigins;
import dev.handled.internal.exception.StackFrames;
import dev.handled.internal.model.FailedRequest;
import dev.handled.internal.model.FailedRequestHolder;
import dev.handled.property.Problem;
import dev.handled.property.Violation;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.KClass;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.web.method.HandlerMethod;

/**
 * Maps a failed {@code require} in a Kotlin value class parameter. Spring instantiates the value class only while it
 * invokes the controller method, so the exception looks as if the controller threw it.
 */
final class KotlinValueErrors {

    private KotlinValueErrors() {}

    static Handle<Problem> handle(ViolationLocator inputs) {
        return Handle.on(IllegalArgumentException.class, error -> problem(error, inputs));
    }

    private static @Nullable Problem problem(IllegalArgumentException error, ViolationLocator inputs) {
        FailedRequest request = FailedRequestHolder.request();
        if (request == null
                || !(request.handler() instanceof HandlerMethod handler)
                || !KotlinDetector.isKotlinType(handler.getMethod().getDeclaringClass())) {
            return null;
        }
        List<StackTraceElement> frames = StackFrames.of(error).toList();
        List<StackTraceElement> boxing = frames.stream()
                .takeWhile(frame -> !ExceptionOrigins.isSprings(frame.getClassName()))
                .toList();
        if (boxing.size() == frames.size()
                || !frames.get(boxing.size()).getMethodName().equals("box")) {
            return null;
        }
        Set<String> valueClasses = boxing.stream()
                .filter(frame -> frame.getMethodName().equals("constructor-impl"))
                .map(StackTraceElement::getClassName)
                .collect(Collectors.toSet());
        List<MethodParameter> candidates = parametersOf(valueClasses, handler);
        if (candidates.isEmpty()
                || candidates.stream().anyMatch(parameter -> parameter.hasParameterAnnotation(Value.class))) {
            return null;
        }
        return InvalidInput.of(
                candidates.size() == 1
                        ? inputs.violation(
                                candidates.get(0),
                                null,
                                List.of(),
                                InputText.INVALID.code,
                                inputs.texts().text(InputText.INVALID))
                        : inputs.texts().violation(Violation.In.PARAMETER, "", InputText.INVALID));
    }

    /** Uses Kotlin reflection, because Java reflection shows only the type that a value class wraps. */
    private static List<MethodParameter> parametersOf(Set<String> classes, HandlerMethod handler) {
        KFunction<?> function = ReflectJvmMapping.getKotlinFunction(handler.getMethod());
        List<KParameter> declared = function == null
                ? List.of()
                : function.getParameters().stream()
                        .filter(parameter -> parameter.getKind() != KParameter.Kind.INSTANCE)
                        .toList();
        return IntStream.range(0, declared.size())
                .filter(i -> declared.get(i).getType().getClassifier() instanceof KClass<?> type
                        && classes.contains(JvmClassMappingKt.getJavaClass(type).getName()))
                .mapToObj(i -> handler.getMethodParameters()[i])
                .toList();
    }
}
