package dev.tdb.linux.internal.ipc;

/** What the System V objects have in common. Times are in seconds. */
public abstract class KeyedObject {
    public int key;
    public int mode;
    public int user;
    public int group;
    public int creatorUser;
    public int creatorGroup;
    public long changeTime;

    final <T extends KeyedObject> T copyInto(T copy) {
        copy.key = key;
        copy.mode = mode;
        copy.user = user;
        copy.group = group;
        copy.creatorUser = creatorUser;
        copy.creatorGroup = creatorGroup;
        copy.changeTime = changeTime;
        return copy;
    }
}
