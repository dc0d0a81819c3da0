package dev.handled.http;

import dev.handled.Result;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;

/**
 * Lets a web stack write the value inside a {@link Result} as if the controller had been declared to return it.
 *
 * <p>The starter uses this class itself, and applications do not need it. It is public for compatibility.
 *
 * @since 0.1.0
 */
public final class ResultTypes {

    private ResultTypes() {}

    /** Returns the {@code V} of a {@code Result<V, E>}. */
    public static ResolvableType valueType(ResolvableType result) {
        ResolvableType value = result.as(Result.class).getGeneric(0);
        return value.resolve() != null ? value : ResolvableType.forClass(Object.class);
    }

    /** Returns the same method's return value, with its annotations, under another type. */
    public static MethodParameter retyped(MethodParameter original, ResolvableType type, @Nullable Object value) {
        return new Retyped(original, type.getType(), value != null ? value.getClass() : type.toClass());
    }

    private static final class Retyped extends MethodParameter {

        private final MethodParameter original;
        private final Type genericType;
        private final Class<?> type;

        Retyped(MethodParameter original, Type genericType, Class<?> type) {
            super(original);
            this.original = original;
            this.genericType = genericType;
            this.type = type;
        }

        @Override
        public Class<?> getParameterType() {
            return type;
        }

        @Override
        public Type getGenericParameterType() {
            return genericType;
        }

        @Override
        public Class<?> getContainingClass() {
            return original.getContainingClass();
        }

        @Override
        public <A extends Annotation> @Nullable A getMethodAnnotation(Class<A> annotationType) {
            return original.getMethodAnnotation(annotationType);
        }

        @Override
        public <A extends Annotation> boolean hasMethodAnnotation(Class<A> annotationType) {
            return original.hasMethodAnnotation(annotationType);
        }

        @Override
        public MethodParameter clone() {
            return new Retyped(original, genericType, type);
        }
    }
}
