/* System V semaphores and message queues, and POSIX message queues, between a parent and its children. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <mqueue.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/msg.h>
#include <sys/sem.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define SHOW(call) show(#call, (call))
#define CHILD(statement) if (fork() == 0) { statement; _exit(0); }

union semun { int val; struct semid_ds *buf; unsigned short *array; };

static void show(const char *call, long result) {
  printf("%s = %ld %s\n", call, result, result == -1 ? strerrorname_np(errno) : "");
}

static int operate(int set, int index, int change, int flags) {
  return semop(set, &(struct sembuf){index, change, flags}, 1);
}

static void semaphores(void) {
  int set = semget(IPC_PRIVATE, 3, 0640);
  unsigned short all[3] = {1, 2, 0};
  struct semid_ds status;
  SHOW(semctl(set, 0, SETALL, (union semun){.array = all}));
  SHOW(semop(set, (struct sembuf[]){{0, -1, 0}, {2, -1, IPC_NOWAIT}}, 2));
  SHOW(semctl(set, 0, GETVAL));
  SHOW(semctl(set, 1, SETVAL, (union semun){.val = 32767}));
  SHOW(operate(set, 1, 1, 0));
  SHOW(operate(set, 3, 1, 0));
  SHOW(semtimedop(set, &(struct sembuf){0, 0, 0}, 1, &(struct timespec){0, 1000000}));

  CHILD(operate(set, 0, -1, SEM_UNDO); operate(set, 2, -1, 0));
  while (semctl(set, 2, GETNCNT) == 0) usleep(1000);
  SHOW(operate(set, 2, 1, 0));
  SHOW(operate(set, 0, -1, 0)); /* Free again only by the child's exit. */
  wait(NULL);
  semctl(set, 0, GETALL, (union semun){.array = all});
  semctl(set, 0, IPC_STAT, (union semun){.buf = &status});
  printf("%d %d %d of %d, mode %o, %d\n", all[0], all[1], all[2], (int)status.sem_nsems, status.sem_perm.mode,
         status.sem_otime >= status.sem_ctime - 5 && status.sem_otime <= time(NULL) + 5 && status.sem_otime > 0);

  CHILD(SHOW(operate(set, 1, 0, 0)));
  while (semctl(set, 1, GETZCNT) == 0) usleep(1000);
  semctl(set, 0, IPC_RMID);
  wait(NULL);
  SHOW(semctl(set, 0, GETVAL));
}

static void typed_queues(void) {
  int queue = msgget(IPC_PRIVATE, 0600);
  struct { long type; char text[8192]; } message = {0, "text"};
  struct msqid_ds status;
  SHOW(msgsnd(queue, &message, 1, 0));
  for (message.type = 4; message.type > 0; message.type--) msgsnd(queue, &message, message.type, 0);
  msgctl(queue, IPC_STAT, &status);
  printf("%d messages, %d bytes, %d\n", (int)status.msg_qnum, (int)status.msg_cbytes, status.msg_lspid == getpid());
  SHOW(msgrcv(queue, &message, 9, -3, 0));
  status.msg_perm.gid++;
  SHOW(msgctl(queue, IPC_SET, &status) + msgctl(queue, IPC_STAT, &status));
  SHOW(status.msg_perm.gid - status.msg_perm.cgid);
  SHOW(msgrcv(queue, &message, 9, 4, MSG_EXCEPT));
  SHOW(msgrcv(queue, &message, 1, 2, 0));
  SHOW(msgrcv(queue, &message, 1, 2, MSG_NOERROR));
  SHOW(msgrcv(queue, &message, 9, 0, 0));
  SHOW(msgrcv(queue, &message, 9, 0, IPC_NOWAIT));
  CHILD(for (int i = 0; i < 20; i++) msgsnd(queue, &message, sizeof message.text, 0));
  long total = 0;
  for (int i = 0; i < 20; i++) total += msgrcv(queue, &message, sizeof message.text, 4, 0);
  printf("%ld %s\n", total, message.text);
  wait(NULL);
  SHOW(msgctl(queue, IPC_RMID, NULL));
}

static void posix_queues(void) {
  char name[32], text[16] = "";
  unsigned priority;
  struct mq_attr old;
  sigset_t wanted;
  siginfo_t info;
  sprintf(name, "/tdb-test-%d", getpid());
  mqd_t queue = mq_open(name, O_CREAT | O_RDWR, 0600, &(struct mq_attr){.mq_maxmsg = 2, .mq_msgsize = 16});
  SHOW(mq_open(name, O_CREAT | O_EXCL | O_RDWR, 0600, NULL));
  SHOW(mq_send(mq_open(name, O_RDONLY), "x", 1, 0));
  mqd_t listening = mq_open(name, O_RDONLY);
  SHOW(mq_notify(listening, &(struct sigevent){.sigev_notify = SIGEV_NONE}));
  SHOW(mq_notify(queue, &(struct sigevent){.sigev_notify = SIGEV_NONE}));
  mq_close(listening);
  SHOW(mq_notify(queue, &(struct sigevent){.sigev_notify = SIGEV_NONE}) + mq_notify(queue, NULL));
  SHOW(mq_unlink(name));
  SHOW(mq_open(name, O_RDWR));
  SHOW(mq_receive(queue, text, 15, NULL));
  SHOW(mq_timedreceive(queue, text, 16, NULL, &(struct timespec){1, 0}));

  sigemptyset(&wanted);
  sigaddset(&wanted, SIGUSR1);
  sigprocmask(SIG_BLOCK, &wanted, NULL);
  mq_notify(queue, &(struct sigevent){.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR1, .sigev_value.sival_int = 7});
  CHILD(mq_send(queue, "low", 4, 1); mq_send(queue, "high", 5, 9); mq_send(queue, "last", 5, 0));
  sigwaitinfo(&wanted, &info);
  printf("%d %d\n", info.si_code == SI_MESGQ, info.si_value.sival_int);
  while (poll(&(struct pollfd){queue, POLLOUT}, 1, 0) == 1) usleep(1000);
  for (int i = 0; i < 3; i++) {
    SHOW(mq_receive(queue, text, 16, &priority));
    printf("%s %u\n", text, priority);
  }
  wait(NULL);
  mq_setattr(queue, &(struct mq_attr){.mq_flags = O_NONBLOCK}, &old);
  printf("%ld %ld %ld %ld\n", old.mq_flags, old.mq_maxmsg, old.mq_msgsize, old.mq_curmsgs);
  SHOW(mq_receive(queue, text, 16, NULL));
}

int main(void) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  semaphores();
  typed_queues();
  posix_queues();
}
