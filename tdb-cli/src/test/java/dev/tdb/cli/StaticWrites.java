package dev.tdb.cli;

import java.io.IOException;
import java.io.InputStream;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.Frame;
import org.objectweb.asm.tree.analysis.SourceInterpreter;
import org.objectweb.asm.tree.analysis.SourceValue;

/** Finds code that changes the array, collection or counter in a static field after its class has been set up. */
final class StaticWrites {
    private static final Pattern CHANGES =
            Pattern.compile("(add|put|remove|set|compute|offer|poll|append|getAnd|increment|decrement|compareAnd).*"
                    + "|clear|merge|push|pop|sort|replaceAll|retainAll|update");

    /** Follows a value through local variables, casts and elements to the instruction that first gave it. */
    private static final class Origins extends SourceInterpreter {
        Origins() {
            super(Opcodes.ASM9);
        }

        @Override
        public SourceValue copyOperation(AbstractInsnNode instruction, SourceValue value) {
            return value;
        }

        @Override
        public SourceValue unaryOperation(AbstractInsnNode instruction, SourceValue value) {
            return instruction.getOpcode() == Opcodes.CHECKCAST ? value : super.unaryOperation(instruction, value);
        }

        @Override
        public SourceValue binaryOperation(AbstractInsnNode instruction, SourceValue array, SourceValue index) {
            return instruction.getOpcode() == Opcodes.AALOAD ? array : super.binaryOperation(instruction, array, index);
        }
    }

    private StaticWrites() {}

    /** The fields that a class writes into, as {@code OWNER.FIELD}. */
    static Set<String> of(String className) throws IOException, AnalyzerException {
        ClassNode type = new ClassNode();
        try (InputStream in = StaticWrites.class.getResourceAsStream("/" + className.replace('.', '/') + ".class")) {
            new ClassReader(in).accept(type, ClassReader.SKIP_DEBUG);
        }
        Set<String> fields = new TreeSet<>();
        for (MethodNode method : type.methods) {
            if (method.name.equals("<clinit>")) {
                continue;
            }
            Frame<SourceValue>[] frames = new Analyzer<>(new Origins()).analyze(type.name, method);
            for (int i = 0; i < frames.length; i++) {
                int depth = frames[i] == null ? 0 : depthOfTarget(method.instructions.get(i));
                for (AbstractInsnNode origin : depth == 0
                        ? Set.<AbstractInsnNode>of()
                        : frames[i].getStack(frames[i].getStackSize() - depth).insns) {
                    if (origin instanceof FieldInsnNode field
                            && origin.getOpcode() == Opcodes.GETSTATIC
                            && field.owner.startsWith("dev/tdb/")) {
                        fields.add(field.owner.substring(field.owner.lastIndexOf('/') + 1) + "." + field.name);
                    }
                }
            }
        }
        return fields;
    }

    /** How far down the stack the object lies that an instruction changes, or 0. */
    private static int depthOfTarget(AbstractInsnNode instruction) {
        int opcode = instruction.getOpcode();
        if (opcode >= Opcodes.IASTORE && opcode <= Opcodes.SASTORE) {
            return 3;
        }
        if (!(instruction instanceof MethodInsnNode call)) {
            return opcode == Opcodes.PUTFIELD ? 2 : 0;
        }
        int arguments = Type.getArgumentCount(call.desc);
        if (opcode == Opcodes.INVOKESTATIC) {
            return call.name.equals("arraycopy")
                    ? 3
                    : call.owner.equals("java/util/Arrays") && call.name.matches("fill|sort|setAll") ? arguments : 0;
        }
        boolean isContainer =
                call.owner.matches("java/util/.*|java/nio/.*Buffer|java/lang/(StringBuilder|ThreadLocal)");
        return isContainer && CHANGES.matcher(call.name).matches() ? arguments + 1 : 0;
    }
}
